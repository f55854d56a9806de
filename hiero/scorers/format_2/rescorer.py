"""The rescorer: the probability of a whole translation, given the whole source."""

import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.arrays import read_arrays, unpack_words
from hiero.scorers.format_2 import rescorer_network as network
from hiero.scorers.format_2.vocabulary import UNKNOWN_ROW, Vocabulary
from hiero.search.results import Hypothesis

_BOUNDARY_ROW = 1
"""The target row that is read before the first word, and predicted after the last."""

_COMMON_ROWS = 200
_WORDS_AT_ONCE = 1024


def _pad_targets(
    rows: Mapping[str, int], sentences: Sequence[Sequence[str]]
) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Each sentence's rows between boundaries, and which of those after the first are real."""
    lengths = np.array([len(sentence) for sentence in sentences])
    padded = np.full((len(sentences), lengths.max() + 2), _BOUNDARY_ROW, np.int32)
    for line, sentence in zip(padded, sentences, strict=True):
        line[1 : len(sentence) + 1] = [rows.get(word, UNKNOWN_ROW) for word in sentence]
    return padded, np.arange(lengths.max() + 1) <= lengths[:, None]


def _word_hashes(words: Sequence[str]) -> NDArray[np.uint32]:
    return np.array([zlib.crc32(word.encode()) for word in words], np.uint32)


def _link_keys(sources: NDArray[np.uint32], targets: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """One number for each pair of `_word_hashes`."""
    return sources * np.uint32(0x9E3779B1) + targets


class Rescorer:
    """A `SentenceScorer`."""

    contenders, reach = 10, float("inf")

    def __init__(self, path: Path) -> None:
        with read_arrays(path) as arrays:
            words, endings = unpack_words(arrays.pop("words")), unpack_words(arrays.pop("endings"))
            self._vocabulary = Vocabulary(words, endings)
            spellings = unpack_words(arrays.pop("target_words"))
            self._target_rows = {word: row for row, word in enumerate(spellings, _BOUNDARY_ROW + 1)}
            sources, targets = self._vocabulary.size, len(self._target_rows) + _BOUNDARY_ROW + 1
            self._source = arrays.pop("source").reshape(sources, -1)
            self._target = arrays.pop("target").reshape(targets, -1)
            self._output = arrays.pop("output").reshape(targets, -1)
            self._translations = (
                arrays.pop("translations").reshape(sources, -1).clip(0, targets - 1)
            )
            self._links = arrays.pop("links").ravel()
            self._weights = arrays
            self.scores([""], [[""]])  # Fails now if an array is missing or does not fit.

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]:
        """The target words that training never saw linked to any of the source words."""
        keys = _link_keys(_word_hashes(source)[:, None], _word_hashes(target))
        matches = self._links.searchsorted(keys, "right") - self._links.searchsorted(keys)
        return {target[at] for at in np.flatnonzero(matches.sum(0) == 0).tolist()}

    def values(
        self, source: Sequence[str], hypotheses: Sequence[Hypothesis]
    ) -> NDArray[np.float64]:
        """The log probability, and the length, which offsets a preference for short output."""
        targets = [hypothesis.words for hypothesis in hypotheses]
        return np.column_stack([self.scores(source, targets), list(map(len, targets))])

    def scores(
        self, source: Sequence[str], candidates: Sequence[Sequence[str]]
    ) -> NDArray[np.float64]:
        """The natural log probability of each candidate; zeros if `source` is empty.

        A word competes only with the most common words and with the usual translations of the
        source words. Those hold nearly all of the probability, and cost far less.
        """
        scores = np.zeros(len(candidates))
        if not source or not candidates:
            return scores
        rows = self._vocabulary.rows(source)
        embedded = self._source[rows].sum(0, np.float32)
        memory = network.encode(self._weights, embedded[None])
        is_rival = np.arange(len(self._output)) < _COMMON_ROWS
        is_rival[self._translations[rows[0]]] = True
        rivals = self._output[is_rival].astype(np.float32)

        at_once = _WORDS_AT_ONCE // (max(map(len, candidates)) + 1) + 1
        for start in range(0, len(candidates), at_once):
            padded, is_real = _pad_targets(self._target_rows, candidates[start : start + at_once])
            history = self._target[padded[:, :-1]].astype(np.float32)
            output = network.decode(self._weights, memory, history)[is_real]
            predicted = padded[:, 1:][is_real]
            own_rows = self._output[predicted].astype(np.float32)
            own = np.einsum("wk,wk->w", output, own_rows[:, :-1]) + own_rows[:, -1]
            others = output @ rivals[:, :-1].T + rivals[:, -1]
            highest = others.max(1)
            total = highest + np.log(np.exp(others - highest[:, None]).sum(1))
            total = np.where(is_rival[predicted], total, np.logaddexp(total, own))
            scores[start : start + at_once] = np.bincount(is_real.nonzero()[0], own - total)
        return scores
