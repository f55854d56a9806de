"""A machine's translation of part of a file, and the note that tells a reviewer its worth."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

NOTE_START = "hiero: confidence "
"""How every note begins, so that filling an entry again can find the old note and replace it."""

_MAX_DOUBTS = 5
_MAX_DOUBT_CHARACTERS = 40
_TAG = re.compile(r"</?\w[^<>]*>")

_Span = Sequence[int] | None


class Doubt(NamedTuple):
    """A warning's code, and the words that it is about."""

    code: str
    words: str


@dataclass(frozen=True, slots=True)
class Draft:
    """What a file needs of a `Translation`, which the daemon's front end cannot import."""

    text: str
    confidence: float = 1.0
    doubts: tuple[Doubt, ...] = ()

    @classmethod
    def of(
        cls, source: str, text: str, confidence: float, warnings: Iterable[tuple[str, _Span, _Span]]
    ) -> Self:
        """Each warning is a code, a span of `source` and a span of `text`.

        Its source words are kept if it has any, since they still stand after a reviewer's edits.
        """
        doubts = (
            Doubt(code, _words(source, in_source) or _words(text, in_text))
            for code, in_source, in_text in warnings
        )
        return cls(text, confidence, tuple(doubts))


def least_confidence(drafts: Iterable[Draft]) -> float:
    return min((draft.confidence for draft in drafts), default=1.0)


def doubts_of(drafts: Iterable[Draft]) -> tuple[Doubt, ...]:
    return tuple(dict.fromkeys(doubt for draft in drafts for doubt in draft.doubts))


def review_note(drafts: Sequence[Draft]) -> str:
    """One line of printable text about the drafts of an entry.

    It reads like `hiero: confidence 0.480; unknown "zorro"`.
    """
    # A negation matters most, so it must not be among the doubts that are cut off.
    doubts = sorted(doubts_of(drafts), key=lambda doubt: doubt.code != "negation")
    parts = [f"{NOTE_START}{least_confidence(drafts):.3f}", *map(_described, doubts[:_MAX_DOUBTS])]
    if len(doubts) > _MAX_DOUBTS:
        parts.append(f"{len(doubts) - _MAX_DOUBTS} more")
    return "; ".join(parts)


def read_note(note: str) -> Draft | None:
    """The confidence and the doubts that a note gives. The draft has no text."""
    found = re.search(rf"{NOTE_START}([01]\.[0-9]+)", note)
    doubts = (Doubt(*one) for one in re.findall(r'; (\w+) "(.*?)"(?=; |\Z)', note))
    return Draft("", float(found[1]), tuple(doubts)) if found else None


def _words(text: str, span: _Span) -> str:
    return text[span[0] : span[1]] if span else ""


def _described(doubt: Doubt) -> str:
    words = "".join(filter(str.isprintable, " ".join(_TAG.sub("", doubt.words).split())))
    if len(words) > _MAX_DOUBT_CHARACTERS:
        words = f"{words[:_MAX_DOUBT_CHARACTERS]}..."
    return f'{doubt.code} "{words}"' if words else doubt.code
