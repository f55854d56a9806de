"""Finds the markup that needs a parser: elements, ICU arguments, template tags and Markdown."""

import re
from collections.abc import Iterable, Iterator

from hiero.settings import TextFormat
from hiero.text.markup import html, icu
from hiero.text.markup.elements import BLOCKS, TAG, Elements
from hiero.text.markup.masks import masked, spans_of
from hiero.text.markup.templates import template_masks
from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan
from hiero.text.written import Span

_IN_HTML = re.compile(rf"{html.TAG}|(?P<choice>{icu.HEAD})|(?P<comment>{html.COMMENT_START})")
# In a message only well-formed tags count, and not those in code spans or in links' addresses.
_IN_MESSAGE = re.compile(
    rf"(?<![\\%]){TAG}(?!`_)|(?P<choice>{icu.HEAD})"
    r"|(?P<comment><!--|<\?(?=\w)|<!\[CDATA\[|<!(?=[A-Z]{4}|doctype))"
    rf"|(?<!`)(?P<ticks>`{{1,3}}+)(?:[^`\n]|\n(?![ \t\r]*\n)){{1,2000}}+(?P=ticks)"
    r"(?![\w%]+')|\]\(<[^<>\n]{0,2000}+>"
)
_COMMENT_ENDS_IN_MESSAGE = {"<!--": "-->", "<?": r"\?>", "<![CDATA[": r"\]\]>", "<!": ">"}
_RAW_IN_MESSAGE = ("script", "style", "textarea")
_MARKDOWN_SIGN = re.compile(
    r"(?m)^(?: {0,3}(?:```|~~~)[^`\n]*$|#{1,6} \S.*\n\r?\n|\[[^\]\n]{1,100}\]: \S+[./]"
    r"|\|? ?:?-{3,}+:? ?\|[ :|-]*+\r?$)"
)
_LONG_ADDRESS = re.compile(r"\]\([^\s()\]]{2000}")
"""Only in Markdown is a link with so long an address found."""
_HTML_SIGN = re.compile(rf"(?i)\A\s*+<[!?](?:doctype|xml)|</(?:{'|'.join(sorted(BLOCKS))})>")


def guess_format(text: str) -> TextFormat | None:
    """The format of a whole document. None stands for a message, which may mix all markup."""
    if "\n" in text and not text.lstrip().startswith("<!") and _MARKDOWN_SIGN.search(text):
        return "markdown"
    if "<" in text and _HTML_SIGN.search(text):
        return "html"
    return "markdown" if _LONG_ADDRESS.search(text) else None


def find_markup(text: str, format: TextFormat | None, language: str = "") -> list[MarkupSpan]:
    """The stretches of markup in a text, in order and not overlapping.

    If the text's `language` is given, an HTML element that declares another one is markup.
    """
    if format == "markdown":
        from hiero.text.markup.markdown.layout import Layout

        layout = Layout(text)
        return _merged(layout.markup, _in_html(layout.as_html(), layout.blocks, language))
    if "<" not in text and "{" not in text:
        return []
    if format != "html":
        return _in_message(text)
    masks = list(template_masks(text))
    return _merged(spans_of(masks), _in_html(masked(text, masks), [(0, len(text))], language))


def _in_html(text: str, blocks: Iterable[Span], language: str) -> list[MarkupSpan]:
    """No tag reaches beyond its block."""
    markup: list[MarkupSpan] = []
    elements, choices, ends = Elements(markup, language), icu.Choices(text), _Ends(text)
    unended: set[str] = set()
    at = 0
    for begin, limit in blocks:
        at = max(at, begin)
        while match := _IN_HTML.search(text, at, limit):
            start, name = match.start(), (match["name"] or "").lower()
            if text[at:start].strip():
                elements.add_text()
            at = match.end()
            if name in html.RAW_TEXT and not match["slash"]:
                end = None if name in unended else html.raw_text_end(text, name, at)
                unended.update(() if end else [name])
                at = end or (at if match["empty"] else limit)
                markup.append(MarkupSpan(start, at, kinds.BLOCK))
            elif name:
                elements.add_tag(match, html.attributes(match))
            elif opener := match["comment"]:
                end = ends.after(html.COMMENT_ENDS.get(opener, ">"), at)
                at = end or ends.after(">", at) or limit
                markup.append(MarkupSpan(start, at, kinds.COMMENT))
            elif choice := choices.parse(start, at):
                markup.append(choice)
                at = choice.end
        if text[at:limit].strip():
            elements.add_text()
    elements.finish(len(text))
    return markup


def _in_message(text: str) -> list[MarkupSpan]:
    """This decides the words that the tokenisers store, so it is frozen with them."""
    markup: list[MarkupSpan] = []
    elements, choices, ends = Elements(markup), icu.Choices(text), _Ends(text)
    at = 0
    while match := _IN_MESSAGE.search(text, at):
        start, opener = match.start(), match["comment"]
        if text[at:start].strip():
            elements.add_text()
        at, name = match.end(), (match["name"] or "").lower()
        is_raw = name in _RAW_IN_MESSAGE and not match["slash"]
        if is_raw and (end := ends.after(rf"</{name}\s*>", at)):
            markup.append(MarkupSpan(start, at := end, kinds.BLOCK))
        elif name:
            elements.add_tag(match, {})
        elif opener and (end := ends.after(_COMMENT_ENDS_IN_MESSAGE[opener], at)):
            markup.append(MarkupSpan(start, at := end, kinds.COMMENT))
        elif match["choice"] and (choice := choices.parse(start, at)):
            markup.append(choice)
            at = choice.end
    if text[at:].strip():
        elements.add_text()
    elements.finish(len(text))
    return markup


class _Ends:
    """Finds the ends of comments and raw elements.

    An end that is absent is looked for only once.
    """

    def __init__(self, text: str) -> None:
        self._text = text
        self._absent: set[str] = set()

    def after(self, pattern: str, start: int) -> int | None:
        """The offset just after the first match of `pattern` from `start` on, if there is one."""
        if pattern not in self._absent:
            if match := re.compile(pattern, re.IGNORECASE).search(self._text, start):
                return match.end()
            self._absent.add(pattern)
        return None


def _merged(first: list[MarkupSpan], second: list[MarkupSpan]) -> list[MarkupSpan]:
    """The markup that two parsers found. A pair that would not nest becomes two lone tags."""
    if not first:
        return second
    markup = list(_outermost(sorted(first + second, key=lambda span: (span.start, -span.end))))
    opened: dict[int, int] = {}
    lone = []
    for index, span in enumerate(markup):
        if span.kind is not kinds.TAG:
            continue
        if span.partner < 0:
            opened[span.start] = index
        elif span.partner not in opened:
            lone.append(index)
        else:
            while (last := opened.popitem())[0] != span.partner:
                lone.append(last[1])
    for index in (*lone, *opened.values()):
        markup[index] = MarkupSpan(*markup[index][:2], kinds.LONE_TAG)
    return markup


def _outermost(markup: list[MarkupSpan]) -> Iterator[MarkupSpan]:
    """Drops each span that lies inside an earlier one, and trims any that overlaps one."""
    at = 0
    for span in markup:
        if span.end > at:
            yield span._replace(start=max(span.start, at))
            at = span.end
