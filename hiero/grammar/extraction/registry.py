"""The table from an extraction number to its implementation.

Removing a pair extracts its rules again and subtracts them, so a model must always be counted by
the extraction that trained it. A released extraction therefore never changes. Its number covers
all the code that it runs: the native extractor behind `CountSink.extract`, and the parsing,
binarisation and head rules of `hiero.syntax`. docs/internals/store.md says how to add a number.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Protocol

from hiero._native import CountSink
from hiero.grammar.extraction.version_1 import Extractor1
from hiero.grammar.extraction.version_2 import Extractor2
from hiero.grammar.symbols import WordIds
from hiero.pairs import AlignedPair
from hiero.settings import ModelSettings


class Extractor(Protocol):
    """Derives from an aligned pair everything that one model counts."""

    @property
    def max_initial_phrase(self) -> int:
        """The most words on either side of a phrase pair that gaps are cut from."""

    def source_symbols(self, pair: AlignedPair) -> Iterator[str]:
        """Yields every word and tree node that the pair's rules may have on their source side."""

    def count_pair(self, sink: CountSink, pair: AlignedPair, ids: WordIds, sign: int = 1) -> None:
        """Adds the pair's rule and word-pair counts to `sink`; a `sign` of -1 subtracts them."""

    def subtree_counts(self, pair: AlignedPair) -> Mapping[tuple[str, bool], int]:
        """The pair's counts for subtree reordering, by (subtree type, whether it is monotone)."""


EXTRACTIONS: Mapping[int, Callable[[ModelSettings], Extractor]] = {1: Extractor1, 2: Extractor2}
"""Holds every number from 1 to `hiero.settings.NEWEST_EXTRACTION`."""


def extractor_for(settings: ModelSettings) -> Extractor:
    return EXTRACTIONS[settings.extraction](settings)
