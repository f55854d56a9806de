"""Finds the markup that no pattern can: elements, ICU arguments and Markdown's blocks."""

import re
from collections.abc import Iterator

from hiero.settings import TextFormat
from hiero.text import icu, kinds
from hiero.text.elements import BLOCKS, RAW_TEXT, TAG, Elements
from hiero.text.tokens import Claim

_MARKUP = (
    rf"(?<![\\%]){TAG}(?!`_)|(?P<choice>{icu.HEAD})"
    r"|(?P<aside><!--|<\?(?=\w)|<!\[CDATA\[|<!(?=[A-Z]{4}|doctype))"
)
_IN_HTML = re.compile(_MARKUP.replace(r"[\\%]", "%"))
# A tag in a code span or in a link's address is none.
_ELSEWHERE = re.compile(
    rf"{_MARKUP}|(?<!`)(?P<ticks>`{{1,3}}+)(?:[^`\n]|\n(?![ \t\r]*\n)){{1,2000}}+(?P=ticks)"
    r"(?![\w%]+')|\]\(<[^<>\n]{0,2000}+>"
)
_ASIDE_ENDS = {"<!--": "-->", "<?": r"\?>", "<![CDATA[": r"\]\]>", "<!": ">"}
_MARKDOWN_SIGN = re.compile(
    r"(?m)^(?: {0,3}(?:```|~~~)[^`\n]*$|#{1,6} \S.*\n\r?\n|\[[^\]\n]{1,100}\]: \S+[./]"
    r"|\|? ?:?-{3,}+:? ?\|[ :|-]*+\r?$)"
)
_HTML_SIGN = re.compile(rf"(?i)\A\s*+<[!?](?:doctype|xml)|</(?:{'|'.join(sorted(BLOCKS))})>")


def guess_format(text: str) -> TextFormat | None:
    """That of a whole document. A message may mix the markup of all."""
    if "\n" in text and not text.lstrip().startswith("<!") and _MARKDOWN_SIGN.search(text):
        return "markdown"
    return "html" if "<" in text and _HTML_SIGN.search(text) else None


def find_claims(text: str, format: TextFormat | None) -> list[Claim]:
    """In order, and not overlapping."""
    if format != "markdown":
        return _inline_claims(text, format) if "<" in text or "{" in text else []
    from hiero.text.markdown import layout

    outer, at = layout(text), 0
    pieces: list[str] = []
    for claim in outer:
        blank = "\n" if claim.kind is kinds.BLOCK else " "
        pieces += text[at : claim.start], blank * (claim.end - claim.start)
        at = claim.end
    inner = _inline_claims("".join([*pieces, text[at:]]), format)
    return list(_outermost(sorted(outer + inner, key=lambda claim: claim.start)))


def _inline_claims(text: str, format: TextFormat | None) -> list[Claim]:
    claims: list[Claim] = []
    elements, choices, ends = Elements(claims), icu.Choices(text), _Ends(text)
    pattern = _IN_HTML if format == "html" else _ELSEWHERE
    at = 0
    while match := pattern.search(text, at):
        start = match.start()
        if text[at:start].strip():
            elements.add_text()
        at, name = match.end(), (match["name"] or "").lower()
        if name in RAW_TEXT and not match["slash"] and (end := ends.after(rf"</{name}\s*>", at)):
            claims.append(Claim(start, at := end, kinds.BLOCK))
        elif name:
            elements.add_tag(match)
        elif match["aside"] and (end := ends.after(_ASIDE_ENDS[match["aside"]], at)):
            claims.append(Claim(start, at := end, kinds.ASIDE))
        elif match["choice"] and (choice := choices.claim(start, at)):
            claims.append(choice)
            at = choice.end
    if text[at:].strip():
        elements.add_text()
    elements.finish(len(text))
    return claims


class _Ends:
    """Remembers what the rest of a text lacks, so that it is looked for only once."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._absent: set[str] = set()

    def after(self, pattern: str, start: int) -> int | None:
        if pattern not in self._absent:
            if match := re.compile(pattern, re.IGNORECASE).search(self._text, start):
                return match.end()
            self._absent.add(pattern)
        return None


def _outermost(claims: list[Claim]) -> Iterator[Claim]:
    at = 0
    for claim in claims:
        if claim.end > at:
            yield claim._replace(start=max(claim.start, at))
            at = claim.end
