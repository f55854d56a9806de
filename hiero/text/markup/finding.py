"""Finds the markup that needs a parser: elements, ICU arguments and Markdown's blocks."""

import re
from collections.abc import Iterator
from itertools import pairwise

from hiero.settings import TextFormat
from hiero.text.markup import icu
from hiero.text.markup.elements import BLOCKS, RAW_TEXT, TAG, Elements
from hiero.text.markup.long_markup import long_markup
from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan

_MARKUP = (
    rf"(?<![\\%]){TAG}(?!`_)|(?P<choice>{icu.HEAD})"
    r"|(?P<comment><!--|<\?(?=\w)|<!\[CDATA\[|<!(?=[A-Z]{4}|doctype))"
)
_IN_HTML = re.compile(_MARKUP.replace(r"[\\%]", "%"))
# Outside HTML, code spans and links' addresses are matched too, so that tags in them are skipped.
_ELSEWHERE = re.compile(
    rf"{_MARKUP}|(?<!`)(?P<ticks>`{{1,3}}+)(?:[^`\n]|\n(?![ \t\r]*\n)){{1,2000}}+(?P=ticks)"
    r"(?![\w%]+')|\]\(<[^<>\n]{0,2000}+>"
)
_COMMENT_ENDS = {"<!--": "-->", "<?": r"\?>", "<![CDATA[": r"\]\]>", "<!": ">"}
_MARKDOWN_SIGN = re.compile(
    r"(?m)^(?: {0,3}(?:```|~~~)[^`\n]*$|#{1,6} \S.*\n\r?\n|\[[^\]\n]{1,100}\]: \S+[./]"
    r"|\|? ?:?-{3,}+:? ?\|[ :|-]*+\r?$)"
)
_LONGEST_ADDRESS = 2000
"""Only in Markdown is a link with a longer address found."""
_HTML_SIGN = re.compile(rf"(?i)\A\s*+<[!?](?:doctype|xml)|</(?:{'|'.join(sorted(BLOCKS))})>")


def guess_format(text: str) -> TextFormat | None:
    """The format of a whole document. None stands for a message, which may mix all markup."""
    if "\n" in text and not text.lstrip().startswith("<!") and _MARKDOWN_SIGN.search(text):
        return "markdown"
    if "<" in text and _HTML_SIGN.search(text):
        return "html"
    addresses = (one for one in long_markup(text, 0, len(text)) if one.kind is kinds.LINK_CLOSER)
    return "markdown" if any(one.end - one.start > _LONGEST_ADDRESS for one in addresses) else None


def find_markup(text: str, format: TextFormat | None) -> list[MarkupSpan]:
    """The stretches of markup in a text, in order and not overlapping."""
    if format != "markdown":
        return _inline_markup(text, format) if "<" in text or "{" in text else []
    from hiero.text.markup.markdown import layout

    outer = layout(text)
    prose = _blanked(text, outer)
    blocks = [(0, 0), *(span[:2] for span in outer if span.kind is kinds.BLOCK), (len(text), 0)]
    long = [one for (_, at), (end, _) in pairwise(blocks) for one in long_markup(prose, at, end)]
    inner = _inline_markup(_blanked(prose, long), format)
    return list(_outermost(sorted(outer + long + inner, key=lambda span: span.start)))


def _blanked(text: str, spans: list[MarkupSpan]) -> str:
    pieces: list[str] = []
    at = 0
    for span in spans:
        blank = "\n" if span.kind is kinds.BLOCK else " "
        pieces += text[at : span.start], blank * (span.end - span.start)
        at = span.end
    return "".join([*pieces, text[at:]])


def _inline_markup(text: str, format: TextFormat | None) -> list[MarkupSpan]:
    markup: list[MarkupSpan] = []
    elements, choices, ends = Elements(markup), icu.Choices(text), _Ends(text)
    pattern = _IN_HTML if format == "html" else _ELSEWHERE
    at = 0
    while match := pattern.search(text, at):
        start = match.start()
        if text[at:start].strip():
            elements.add_text()
        at, name = match.end(), (match["name"] or "").lower()
        if name in RAW_TEXT and not match["slash"] and (end := ends.after(rf"</{name}\s*>", at)):
            markup.append(MarkupSpan(start, at := end, kinds.BLOCK))
        elif name:
            elements.add_tag(match)
        elif match["comment"] and (end := ends.after(_COMMENT_ENDS[match["comment"]], at)):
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


def _outermost(markup: list[MarkupSpan]) -> Iterator[MarkupSpan]:
    """Drops each span that lies inside an earlier one, and trims any that overlaps one."""
    at = 0
    for span in markup:
        if span.end > at:
            yield span._replace(start=max(span.start, at))
            at = span.end
