"""Finds what a terminal or a logger adds to a message: colour codes, time stamps and levels.

Only translating looks for these, so they change no word that a tokeniser stores.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan

_COLOUR = r"\x1b\[[0-9;:]{0,60}m"
_CONTROL = (
    r"\x1b(?:\[[0-?]{0,60}[ -/]{0,4}[@-~]|\][^\x07\x1b\n]{0,2000}+(?:\x07|\x1b\\)|[()][0-9A-Z])"
)
_RESET = r"\x1b\[(?:0*|2[2-9]|[345]9)(?:;(?:0*|2[2-9]|[345]9))*m|\x1b\(B"
_NO_COLOUR = r"\x1b\[K"
"""grep and gcc write this after every colour code."""
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_CLOCK = (
    r"\d\d?:\d\d:\d\d(?:[.,]\d{1,9})?(?:Z| ?[+-]\d\d:?\d\d| (?:UTC|GMT|[AP]M|[A-Z]{1,2}[SD]?T)\b)?"
)
_STAMP = (
    rf"(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? )?(?:\d{{1,4}}[-/.](?:\d\d|{_MONTH})[-/.]\d{{2,4}}[T :]"
    rf"|{_MONTH} [ \d]?\d |\d\d? {_MONTH} \d{{4}} |[IWEF]\d{{4}} |\d\d-\d\d )?{_CLOCK}"
    r"(?: \d{4}(?=\]))?|\d{4}-\d\d-\d\d[T ]\d\d:\d\dZ?|1\d{9}(?:\d{3}|\.\d{1,9})?"
    r"|(?<=\[) *\d{1,7}\.\d{3,6}(?=\])"
)
_LEVEL = (
    "(?:TRACE|DEBUG|DBG|INFO|INF|NOTICE|WARN(?:ING)?|WRN|ERR(?:OR)?|FATAL|CRIT(?:ICAL)?|SEVERE"
    "|EMERG|ALERT|PANIC)"
)
_EDGE = rf"(?:{_COLOUR}|{_NO_COLOUR})*+"
_GAP = rf"(?:{_EDGE}[ \t]++|{_EDGE}[:|](?:{_EDGE}[ \t]++|(?=\S)))"
_FIELD = (
    rf"\[[^\[\]\n]{{1,80}}\]|{_LEVEL}|(?i:{_LEVEL})(?={_EDGE}(?::|\t|  | [A-Z]))|[-|:]{{1,3}}"
    rf"|(?:[\w.-]{{1,60}} )?[\w./-]{{1,60}}\[\d{{1,8}}\]|[\w.-]{{1,60}}(?= (?:[-|] )?{_LEVEL}\b)"
    r"|[\w$]{1,40}(?:\.[\w$]{1,40}){1,9}(?::\d{1,6}\]|(?= ?:| [-|] ))"
    r"|\d{1,8}(?= [\w.]++:\d+\]| -{1,3} )"
)
"""What may stand between a time stamp and the message: a level, a host, a program or a logger."""
_SYSLOG = rf"{_MONTH} [ \d]?\d {_CLOCK} [\w.-]{{1,60}} [\w./-]{{1,60}}(?:\[\d{{1,8}}\])?(?=:)"
_BARE_LEVEL = (
    rf"\[ ?{_EDGE}(?i:{_LEVEL}){_EDGE} ?\]|{_LEVEL}:[\w.]{{1,80}}(?=:)"
    rf"|(?!(?:ERROR|WARNING){_EDGE}:){_LEVEL}"
    rf"(?={_EDGE}:|{_EDGE}[ \t]++(?:[\[\d]|{_EDGE}[A-Z][a-z ]))"
)
"""With no time stamp before it, `ERROR:` is a part of a message, which translators translate."""
_STAMPED = rf"\[?(?:{_STAMP})\]?"
_PREFIX = (
    rf"(?m)^[ \t]*+{_EDGE}(?:{_SYSLOG}|{_STAMPED}|{_BARE_LEVEL}){_GAP}"
    rf"(?:{_EDGE}(?:{_STAMPED}|{_FIELD}){_GAP}){{0,8}}"
)
_MAY_HAVE_PREFIX = re.compile(
    r"(?m)^[ \t]*+(?:[\x1b\[\d]|[A-Z]{3}|[A-Z][a-z]{2},? [ \dA-Z]|[IWEF]\d)"
)


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    """Most text needs none of the patterns, and compiling them would slow the first reply."""
    return re.compile(pattern)


def prefix_length(line: str) -> int:
    """The length of the time stamp, level and source that a log's line starts with, if any."""
    found = _compiled(_PREFIX).match(line) if _MAY_HAVE_PREFIX.match(line) else None
    return found.end() if found else 0


def with_log_markup(text: str, markup: Sequence[MarkupSpan]) -> Sequence[MarkupSpan]:
    """Adds the spans of log prefixes and terminal codes to the text's other markup, in order."""
    prefixes = [
        MarkupSpan(match.start(), match.start() + len(match[0].rstrip(" \t")), kinds.BLOCK)
        for match in (_compiled(_PREFIX).finditer(text) if _MAY_HAVE_PREFIX.search(text) else ())
    ]
    if not prefixes and "\x1b" not in text:
        return markup
    taken = bytearray(len(text))

    def take(spans: Iterator[MarkupSpan] | Sequence[MarkupSpan]) -> list[MarkupSpan]:
        free = [span for span in spans if taken.find(1, span.start, span.end) < 0]
        for span in free:
            taken[span.start : span.end] = b"\1" * (span.end - span.start)
        return free

    spans = [*take(markup), *take(prefixes)]
    # Colours need not nest with tags, so beside tags they stay where they are.
    may_pair = all(span.kind is not kinds.TAG for span in markup)
    codes = take(_code_runs(text, taken))
    return sorted([*spans, *(_paired(text, codes) if may_pair else codes)])


def _code_runs(text: str, taken: bytearray) -> Iterator[MarkupSpan]:
    """Each run of codes outside other markup. A run that ends a colour is apart from the next."""
    resets = rf"(?:(?:{_RESET})(?:{_NO_COLOUR})?)++"
    for match in _compiled(rf"{resets}|(?:(?!{_RESET}){_CONTROL})++").finditer(text):
        if (start := taken.find(0, *match.span())) >= 0:
            yield MarkupSpan(start, match.end(), kinds.BLOCK)


def _paired(text: str, codes: list[MarkupSpan]) -> list[MarkupSpan]:
    """Makes tags of a colour and the reset that follows it, so that they move with their words."""
    reset, colour = _compiled(_RESET), _compiled(_COLOUR)
    is_plain = True
    for at, code in enumerate(codes):
        after = codes[at + 1] if at + 1 < len(codes) else None
        if reset.match(text, code.start):
            is_plain = True
        elif colour.match(text, code.start):
            is_closed = after and reset.match(text, after.start)
            if is_plain and after and is_closed and text[code.end : after.start].strip():
                codes[at] = code._replace(kind=kinds.TAG)
                codes[at + 1] = after._replace(kind=kinds.TAG, partner=code.start)
            is_plain = False
    return codes
