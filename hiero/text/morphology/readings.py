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
"""How a word was read. `name` is a hyphenated word with an unknown part, which is copied."""

MAX_LETTERS = 50
_MAX_PARTS = 4
_KEPT = 3
"""How many readings of a word are kept."""
_COUNT_POWER = 0.1
"""Common parts are likelier ones (Koehn and Knight, 2003)."""
_SHORT_PART = -0.7
"""The log penalty for a part of the least length."""
_COPIED_PART = -1.8
"""The log penalty for an unknown part before a hyphen."""
_LEAST_SCORE = -3.3


class Reading(NamedTuple):
    """An unknown word as one or more known words."""

    score: float
    """A score on the scale of a natural log probability. Higher is better."""
    parts: tuple[str, ...]


@dataclass(frozen=True)
class Morphology:
    """What training learned about the source language's words, as `morphology.json` stores it."""

    endings: Sequence[Change]
    links: Sequence[Change]
    """The changes from how a word is written inside a compound to how it is written alone."""
    has_capitals: bool
    trusted: Sequence[str]
    """Each `shape method` for which translators seldom copied a rare word."""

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
        """The readings of a word, best first, or none if the word is better copied.

        `is_first` says whether it starts its sentence. `count` gives zero for an unknown word.
        """
        shape = shape_of(word, is_first)
        trusted = [case for case in self.trusted if case.startswith(f"{shape} ")]
        if not trusted:
            return []
        # Looking for parts takes most of the time, so it is skipped if no split is trusted.
        method, readings = self.analyse(word, count, splits=trusted != [f"{shape} form"])
        return readings if f"{shape} {method}" in trusted else []

    def analyse(
        self, word: str, count: Callable[[str], float], *, splits: bool = True
    ) -> tuple[Method, list[Reading]]:
        """The method that gave a word's best reading, and its readings, whether trusted or not."""
        reader = _Reader(self, cache(count), least_letters(word))
        readings = reader.readings(word) if splits else _best(reader.forms(word.lower()))
        found = [one for one in readings if one.score >= _LEAST_SCORE]
        if not found or len(found[0].parts) == 1:
            return "form", found
        if "-" not in word:
            return "compound", found
        return "hyphens" if all(map(count, found[0].parts)) else "name", found


def shape_of(word: str, is_first: bool) -> str:
    """A word's pattern of capitals, or nothing for a word such as `iPhone` or `x86`.

    A first capital has a shape of its own at the start of a sentence, where it says less.
    """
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
    """The fewest letters in a compound's part: fewer where a character is a syllable."""
    return 2 if unicodedata.east_asian_width(word[0]) == "W" else 3


def least_stem(part_letters: int) -> int:
    """The fewest letters that must stay when a word's ending is changed."""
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
        """The word itself if it is known, or else the known words that differ in their ending."""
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
