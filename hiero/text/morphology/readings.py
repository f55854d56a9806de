"""Reads an unknown word as known ones: with another ending or case, or as a compound."""

import heapq
import json
import math
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple, Self

from hiero.errors import ModelError

Change = tuple[str, str, float]
"""An ending, what takes its place, and the share of such changes that kept a word's meaning."""
Method = Literal["form", "compound", "hyphens", "name"]
"""`name` is a word with hyphens of which a part is unknown, and is copied."""

MAX_LETTERS = 50
_MAX_PARTS = 4
_KEPT = 3
_COUNT_POWER = 0.1
"""Common parts are likelier ones (Koehn and Knight, 2003)."""
_SHORT_PART = -0.7
_COPIED_PART = -1.8
_LEAST_SCORE = -3.3


class Reading(NamedTuple):
    score: float
    """Like the logarithm of a probability."""
    parts: tuple[str, ...]


@dataclass(frozen=True)
class Morphology:
    endings: Sequence[Change]
    links: Sequence[Change]
    """From how a word is written inside a compound to how it is written alone."""
    has_capitals: bool
    trusted: Sequence[str]
    """The cases, as `case_of` names them, in which translators seldom copied a rare word."""

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            found = json.loads(path.read_text(encoding="utf-8"))
            changes = (
                [(str(old), str(new), math.exp(math.log(share))) for old, new, share in found[key]]
                for key in ("endings", "links")
            )
            return cls(next(changes), next(changes), found["has_capitals"], list(found["trusted"]))
        except OSError as error:
            raise ModelError(f"{path}: {error.strerror}") from None
        except (ValueError, KeyError, TypeError):
            raise ModelError(f"{path}: is damaged") from None

    def readings(self, word: str, is_first: bool, count: Callable[[str], float]) -> list[Reading]:
        """The best first, or none if the word is better copied. An unknown word counts zero."""
        shape = shape_of(word, is_first)
        trusted = [case for case in self.trusted if case.startswith(f"{shape} ")]
        if not trusted:
            return []
        # Looking for parts takes most of the time.
        method, readings = self.analyse(word, count, splits=trusted != [f"{shape} form"])
        return readings if f"{shape} {method}" in trusted else []

    def analyse(
        self, word: str, count: Callable[[str], float], *, splits: bool = True
    ) -> tuple[Method, list[Reading]]:
        reader = _Reader(self, cache(count), least_letters(word))
        readings = reader.readings(word) if splits else _best(reader.forms(word.lower()))
        found = [one for one in readings if one.score >= _LEAST_SCORE]
        if not found or len(found[0].parts) == 1:
            return "form", found
        if "-" not in word:
            return "compound", found
        return "hyphens" if all(map(count, found[0].parts)) else "name", found


def shape_of(word: str, is_first: bool) -> str:
    """A capital says more inside a sentence. Words such as `iPhone` and `x86` have no shape."""
    letters = word.replace("-", "")
    if len(word) > MAX_LETTERS or not all(unicodedata.category(one)[0] in "LM" for one in letters):
        return ""
    if word == word.lower():
        return "lower"
    if word.isupper():
        return "upper"
    if all(piece[1:] == piece[1:].lower() or piece.isupper() for piece in word.split("-")):
        return "first" if is_first else "capital"
    return ""


def least_letters(word: str) -> int:
    """Of a compound's part. A stem has one more, except where a character is a syllable."""
    return 2 if unicodedata.east_asian_width(word[0]) == "W" else 3


def least_stem(part_letters: int) -> int:
    return 2 * part_letters - 2


class _Reader:
    def __init__(self, morphology: Morphology, count: Callable[[str], float], least: int) -> None:
        self._morphology, self._count, self._least = morphology, count, least
        self._read: dict[str, list[Reading]] = {}

    def readings(self, text: str) -> list[Reading]:
        if text not in self._read:
            found = self.forms(text.lower())
            for starts, rest in () if found and "-" in text else self._starts(text):
                found += _joined(starts, self.readings(rest))
            self._read[text] = _best(one for one in found if len(one.parts) <= _MAX_PARTS)
        return self._read[text]

    def _starts(self, text: str) -> Iterator[tuple[list[Reading], str]]:
        """The ways to read a first part, each with the text that is left."""
        first, hyphen, rest = text.partition("-")
        if hyphen and first and rest:
            yield self.readings(first) or [Reading(_COPIED_PART, (first,))], rest
        for at in range(self._least, len(text) - self._least + 1):
            start, rest = text[:at].lower(), text[at:]
            is_edge = rest[0] != "-" or "-" in start  # A known word may have hyphens of its own.
            links = self._morphology.links
            if is_edge and (starts := _best(self._changed(start, links, self._least))):
                yield starts, rest.removeprefix("-")

    def forms(self, text: str) -> list[Reading]:
        """The word itself, or else its other forms."""
        stem = least_stem(self._least)
        return [*self._spellings(text, 1.0)] or [
            *self._changed(text, self._morphology.endings, stem)
        ]

    def _changed(self, text: str, changes: Sequence[Change], least: int) -> Iterator[Reading]:
        for old, new, share in changes:
            if text.endswith(old) and len(text) - len(old) >= least:
                yield from self._spellings(text[: len(text) - len(old)] + new, share)

    def _spellings(self, word: str, share: float) -> Iterator[Reading]:
        for form in {word: 0, word.capitalize(): 0} if self._morphology.has_capitals else (word,):
            if count := self._count(form):
                commonness = _COUNT_POWER * min(math.log(count / 100), 0)
                shortness = _SHORT_PART * (len(word) <= self._least)
                yield Reading(math.log(share) + commonness + shortness, (form,))


def _joined(starts: Sequence[Reading], ends: Sequence[Reading]) -> Iterator[Reading]:
    return (Reading(a.score + b.score, a.parts + b.parts) for a in starts for b in ends)


def _best(readings: Iterable[Reading]) -> list[Reading]:
    scores = {one.parts: one.score for one in sorted(readings)}
    return heapq.nlargest(_KEPT, (Reading(score, parts) for parts, score in scores.items()))
