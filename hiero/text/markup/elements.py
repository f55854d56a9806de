"""HTML and XML: which tags end a sentence, which style words, and which hide their content."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from hiero.text.markup.html import Attribute
from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan
from hiero.text.written import Span

TAG = (
    r"<(?P<slash>/?)(?P<name>[A-Za-z][\w:.\-]{0,60}+|\d{1,3}+(?=/?>))"
    r"""(?P<attributes>(?:\s++[^\s<>"'=/]++(?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s<>"']++))?)*+)"""
    r"\s*+(?P<empty>/?)>"
)
"""A well-formed tag."""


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
_ENDED_BY_NEXT = _names("dd dt li option p td th tr")
"""The elements that the next one of the same name ends, if their closing tag is missing."""
_LANGUAGE_CODE = re.compile(r"[a-z]{2,3}(?:[-_][a-z0-9]+)*")
_OPTS_OUT = re.compile(
    r"""(?i)\s(?:(?:its:)?translate\s*=\s*["']?no\b|class\s*=\s*["']?[^"'=]{0,500}\bnotranslate\b)"""
)


def asks_for_translation(
    name: str, attributes: Mapping[str, Attribute], language: str
) -> bool | None:
    """What a start tag says of translating its element from `language`, if it says anything.

    The root's `lang` does not count, since templates often leave it wrong.
    """

    def value(*names: str) -> str | None:
        return next((attributes[one].value.lower() for one in names if one in attributes), None)

    switch, declared = value("translate", "its:translate"), value("lang", "xml:lang")
    if switch == "no" or "notranslate" in (value("class") or "").split():
        return False
    is_code = declared and _LANGUAGE_CODE.fullmatch(declared) and name not in _UNTRANSLATED
    if is_code and language and name != "html" and re.split("[-_]", declared or "")[0] != language:
        return False
    return True if switch in ("yes", "") else None


@dataclass(slots=True)
class _Open:
    """An element whose closing tag has not been reached."""

    name: str
    index: int
    """The index of its opening tag among the markup spans."""
    is_hidden: bool
    """Whether its content is not to be translated."""
    is_island: bool = False
    """Whether it asks to be translated even inside a hidden element."""
    islands: list[Span] = field(default_factory=list)
    """The content of each of its outermost descendants that asks for that."""
    has_text: bool = False
    children: list[tuple[int, int]] = field(default_factory=list)
    """The indices of both tags of each child that is a block unless text stands beside it."""


class Elements:
    """Takes a text's tags in order, and appends their spans to `markup`.

    Any nesting is accepted.
    """

    def __init__(self, markup: list[MarkupSpan], language: str = "") -> None:
        self._markup, self._language = markup, language
        self._open = [_Open("", -1, False)]
        self._counts: Counter[str] = Counter()

    def add_text(self) -> None:
        """Notes that the innermost open element holds text of its own."""
        self._open[-1].has_text = True

    def add_tag(self, tag: re.Match[str], attributes: Mapping[str, Attribute]) -> None:
        """`attributes` is empty for a message's tag, in which only `translate="no"` counts."""
        name = tag["name"].lower()
        if tag["slash"] and self._counts[name]:
            self._close(name, tag)
            return
        if name in _ENDED_BY_NEXT and self._open[-1].name == name and not tag["slash"]:
            self._abandon(tag.start())
        kind = kinds.BLOCK if name in BLOCKS else kinds.LONE_TAG
        self._markup.append(MarkupSpan(*tag.span(), kind))
        if not (tag["slash"] or tag["empty"] or name in _VOID):
            if attributes:
                asks = asks_for_translation(name, attributes, self._language)
            else:
                asks = False if _OPTS_OUT.search(tag["attributes"]) else None
            is_hidden = name in _UNTRANSLATED if asks is None else not asks
            self._open.append(_Open(name, len(self._markup) - 1, is_hidden, bool(asks)))
            self._counts[name] += 1

    def finish(self, end: int) -> None:
        while len(self._open) > 1:
            self._abandon(end)
        self._settle(self._open[0])

    def _close(self, name: str, tag: re.Match[str]) -> None:
        while self._open[-1].name != name:
            self._abandon(tag.start())
        element = self._pop(tag.start())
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
        element = self._pop(end)
        if element.is_hidden and element.name in _ENDED_BY_NEXT:
            self._hide(element, end)
        elif element.has_text:
            self.add_text()

    def _pop(self, end: int) -> _Open:
        """Ends the innermost element, whose content ends at `end`."""
        element = self._open.pop()
        content = self._markup[element.index].end, end
        self._open[-1].islands += [content] if element.is_island else element.islands
        self._counts[element.name] -= 1
        self._settle(element)
        return element

    def _hide(self, element: _Open, end: int) -> None:
        """Replaces the spans of an element and all its content with one span, or with the blocks
        between its islands."""
        spans = self._markup[element.index :]
        at = first = spans[0].start
        del self._markup[element.index :]
        for begin, stop in element.islands:
            self._markup.append(MarkupSpan(at, begin, kinds.BLOCK))
            inside = (bisect_left(spans, edge, key=lambda one: one.start) for edge in (begin, stop))
            self._markup += spans[slice(*inside)]
            at = stop
        if element.islands and at < end:
            self._markup.append(MarkupSpan(at, end, kinds.BLOCK, first))
        elif not element.islands:
            kind = kinds.BLOCK if element.name in BLOCKS else kinds.ELEMENT
            self._markup.append(MarkupSpan(at, end, kind))

    def _settle(self, element: _Open) -> None:
        """Makes blocks of children that have no text between them, such as a menu's links."""
        if not element.has_text and len(element.children) > 1:
            for index in (index for pair in element.children for index in pair):
                self._markup[index] = MarkupSpan(*self._markup[index][:2], kinds.BLOCK)
