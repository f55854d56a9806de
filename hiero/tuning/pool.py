"""N-best lists, merged across rounds of tuning."""

from collections.abc import Sequence

import numpy as np

from hiero.search.results import NBest
from hiero.tuning.bleu import Floats, Words, bleu_statistics
from hiero.tuning.lists import Lists


class Pool:
    """Holds each translation once for every distinct feature vector that it has come with."""

    def __init__(self, references: Sequence[Sequence[Words]]) -> None:
        self._references = references
        self._seen: list[set[tuple[Words, bytes]]] = [set() for _ in references]
        self._features: list[list[Floats]] = [[] for _ in references]
        self._statistics: list[list[Floats]] = [[] for _ in references]

    def __len__(self) -> int:
        return sum(map(len, self._seen))

    def add(self, sentence: int, nbest: NBest) -> Floats:
        """Merges one sentence's list, and returns its best translation's BLEU statistics."""
        statistics = bleu_statistics(nbest.words, self._references[sentence])
        seen = self._seen[sentence]
        # Single precision hides the order in which a sum was taken.
        keys = zip(nbest.words, map(bytes, nbest.features.astype(np.float32)), strict=True)
        new = {key: row for row, key in enumerate(keys) if key not in seen}
        seen.update(new)
        rows = list(new.values())
        self._features[sentence].append(nbest.features[rows])
        self._statistics[sentence].append(statistics[rows])
        best: Floats = statistics[0]
        return best

    def lists(self) -> Lists:
        return Lists(
            features=np.concatenate([part for parts in self._features for part in parts]),
            statistics=np.concatenate([part for parts in self._statistics for part in parts]),
            sizes=np.array([len(seen) for seen in self._seen]),
        )
