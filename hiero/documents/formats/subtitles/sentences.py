"""Joining the cues that one sentence runs through, and sharing its translation out again."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

_MOST_CUES = 5
_LONGEST_PAUSE = 2.0
"""Seconds between two cues, beyond which they are taken for different sentences."""
_ENDS_SENTENCE = re.compile(r"""[.?!…:♪。？！\])]["'”’»」]?\Z|--\Z""")
_HAS_MARKUP = re.compile(r"[<{]")
_UNIT = re.compile(
    r"[\u3040-\u30ff\u3400-\u9fff][、。，？！」ー]*\s*|\S+?(?=[\u3040-\u30ff\u3400-\u9fff])|\S+\s*"
)
_PAUSE_BONUS = 0.12
"""How far, as a share of the text, a cut is moved so as to follow a comma."""


class Speech(NamedTuple):
    """What one speaker says in one cue."""

    text: str
    start: float
    end: float
    may_continue: bool
    """False if a dash or a name shows that another speaker begins."""


def sentences(speeches: Sequence[Speech]) -> Iterator[range]:
    """The runs of speeches to translate as one text."""
    begin = 0
    for at, (before, speech) in enumerate(pairwise(speeches), 1):
        if at - begin == _MOST_CUES or not _continues(before, speech):
            yield range(begin, at)
            begin = at
    if speeches:
        yield range(begin, len(speeches))


def shared_out(text: str, sources: Sequence[str]) -> list[str] | None:
    """Cuts a text between words, into parts whose lengths are in proportion to the sources'.

    None if it has too few words.
    """
    units = _UNIT.findall(text)
    if len(units) < len(sources):
        return None
    places = [size / len(text) for size in accumulate(map(len, units))]
    total, cuts = sum(map(len, sources)), [0]
    for number, size in enumerate(accumulate(map(len, sources[:-1])), 1):
        free = range(cuts[-1] + 1, len(units) - (len(sources) - number) + 1)
        cuts.append(
            min((_cost(units[at - 1], places[at - 1] - size / total), at) for at in free)[1]
        )
    return ["".join(units[begin:end]).strip() for begin, end in pairwise([*cuts, len(units)])]


def _cost(before: str, error: float) -> float:
    return abs(error) - _PAUSE_BONUS * (before.rstrip()[-1] in ",;:.?!、。，")


def _continues(before: Speech, speech: Speech) -> bool:
    first = speech.text[:1]
    if not (before.text and first and speech.may_continue) or _ENDS_SENTENCE.search(before.text):
        return False
    is_near = speech.start - before.start >= 0 and speech.start - before.end <= _LONGEST_PAUSE
    goes_on = (
        before.text.endswith(",")
        or re.match(r"I\b", speech.text)
        or (first.isalnum() and not first.isupper())
    )
    return is_near and bool(goes_on) and not _HAS_MARKUP.search(before.text + speech.text)
