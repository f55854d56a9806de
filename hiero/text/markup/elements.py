"""HTML and XML: which tags end a sentence, which style words, and which hide their content."""

import re
from collections import Counter
from dataclasses import dataclass, field

from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan

TAG = (
    r"<(?P<slash>/?)(?P<name>[A-Za-z][\w:.\-]{0,60}+|\d{1,3}+(?=/?>))"
    r"""(?P<attributes>(?:\s++[^\s<>"'=/]++(?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s<>"']++))?)*+)"""
    r"\s*+(?P<empty>/?)>"
)


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


BLOCKS = _names(
    "address article aside base blockquote body br button caption center col colgroup dd details "
    "dialog div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup "
    "hr html iframe legend li link main menu meta nav noscript ol optgroup option p pre script "
    "section select style summary table tbody td template textarea tfoot th thead title tr ul"
)
"""The elements whose tags end a sentence."""
_INLINE = re.compile(
    r"(?:abbr|b|bd[io]|big|cite|del|dfn|em|font|i|ins|mark|q|s|small|span|strike|strong|su[bp]"
    r"|time|u|g|mrk|pc|)\d*"
)
"""The elements that style words, and never end a sentence."""
_VOID = _names("area base br col embed hr img input link meta source track wbr")
_UNTRANSLATED = _names(
    "code kbd math pre samp svg tt var bpt ept it ph xliff:g "
    "command envar filename literal programlisting screen"
)
RAW_TEXT = _names("script style textarea")
"""The elements whose content is neither prose nor markup."""
_ENDED_BY_NEXT = _names("dd dt li option p td th tr")
"""The elements that the next one of the same name ends, if their closing tag is missing."""
_OPTS_OUT = re.compile(
    r"""(?i)\s(?:(?:its:)?translate\s*=\s*["']?no\b|class\s*=\s*["']?[^"'=]{0,500}\bnotranslate\b)"""
)


@dataclass(slots=True)
class _Open:
    """An element whose closing tag has not been reached."""

    name: str
    index: int
    """The index of its opening tag among the markup spans."""
    is_hidden: bool
    """Whether its content is not to be translated."""
    has_text: bool = False
    children: list[tuple[int, int]] = field(default_factory=list)
    """The indices of both tags of each child that is a block unless text stands beside it."""


class Elements:
    """Takes a text's tags in order, and appends their spans to `markup`.

    Any nesting is accepted.
    """

    def __init__(self, markup: list[MarkupSpan]) -> None:
        self._markup = markup
        self._open = [_Open("", -1, False)]
        self._counts: Counter[str] = Counter()

    def add_text(self) -> None:
        """Notes that the innermost open element holds text of its own."""
        self._open[-1].has_text = True

    def add_tag(self, tag: re.Match[str]) -> None:
        name = tag["name"].lower()
        if tag["slash"] and self._counts[name]:
            self._close(name, tag)
            return
        if name in _ENDED_BY_NEXT and self._open[-1].name == name and not tag["slash"]:
            self._abandon(tag.start())
        kind = kinds.BLOCK if name in BLOCKS else kinds.LONE_TAG
        self._markup.append(MarkupSpan(*tag.span(), kind))
        if not (tag["slash"] or tag["empty"] or name in _VOID):
            is_hidden = name in _UNTRANSLATED or bool(_OPTS_OUT.search(tag["attributes"]))
            self._open.append(_Open(name, len(self._markup) - 1, is_hidden))
            self._counts[name] += 1

    def finish(self, end: int) -> None:
        while len(self._open) > 1:
            self._abandon(end)
        self._settle(self._open[0])

    def _close(self, name: str, tag: re.Match[str]) -> None:
        while self._open[-1].name != name:
            self._abandon(tag.start())
        element = self._pop()
        first = self._markup[element.index]
        if element.is_hidden or first.end == tag.start():
            self._hide(element, tag.end())
        elif name in BLOCKS:
            self._markup.append(MarkupSpan(*tag.span(), kinds.BLOCK))
        else:
            self._markup[element.index] = first._replace(kind=kinds.TAG)
            self._markup.append(MarkupSpan(*tag.span(), kinds.TAG, first.start))
            if not _INLINE.fullmatch(name):
                self._open[-1].children.append((element.index, len(self._markup) - 1))

    def _abandon(self, end: int) -> None:
        """Ends the innermost element, which has no closing tag."""
        element = self._pop()
        if element.is_hidden and element.name in _ENDED_BY_NEXT:
            self._hide(element, end)
        elif element.has_text:
            self.add_text()

    def _pop(self) -> _Open:
        element = self._open.pop()
        self._counts[element.name] -= 1
        self._settle(element)
        return element

    def _hide(self, element: _Open, end: int) -> None:
        """Replaces the spans of an element and all its content with one span."""
        kind = kinds.BLOCK if element.name in BLOCKS else kinds.ELEMENT
        self._markup[element.index :] = [MarkupSpan(self._markup[element.index].start, end, kind)]

    def _settle(self, element: _Open) -> None:
        """Makes blocks of children that have no text between them, such as a menu's links."""
        if not element.has_text and len(element.children) > 1:
            for index in (index for pair in element.children for index in pair):
                self._markup[index] = MarkupSpan(*self._markup[index][:2], kinds.BLOCK)
