"""BLEU for whole lists of candidates at once.

A row of statistics holds the matches of each order, the n-grams of each order, and the closest
reference length. Rows add, so a corpus's row is the sum of its sentences'.
"""

from collections.abc import Sequence
from itertools import chain, repeat

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Words = tuple[str, ...]

ORDER = 4
MATCHES = slice(0, ORDER)
NGRAMS = slice(ORDER, 2 * ORDER)
LENGTH = ORDER
REFERENCE_LENGTH = 2 * ORDER

_LEAST_COUNT = 0.1
"""A floor on matches, so that candidates stay comparable while some order has no match at all."""


def bleu_statistics(candidates: Sequence[Words], references: Sequence[Words]) -> Floats:
    """One row of statistics for each candidate translation of one sentence."""
    word_ids = {word: number for number, word in enumerate(dict.fromkeys(chain(*references)))}
    # The id of any word that no reference has. It also ends each line, so no n-gram spans two.
    other = len(word_ids)
    lines = [*references, *candidates]
    lengths = np.fromiter(map(len, lines), np.intp, len(lines))
    words = np.fromiter(map(word_ids.get, chain.from_iterable(lines), repeat(other)), np.intp)
    words = np.insert(words, lengths.cumsum(), other)
    line_of_word = np.repeat(np.arange(len(lines)), lengths + 1)
    reference_lengths, lengths = np.split(lengths, [len(references)])

    statistics = np.zeros((len(candidates), REFERENCE_LENGTH + 1))
    # For each occurrence of an n-gram that some reference has, `ends` holds its last position and
    # `ngrams` its id. Each order extends the previous order's n-grams by one word.
    ends = np.arange(len(words)) - 1
    ngrams = np.zeros(len(words), dtype=np.intp)
    for order in range(ORDER):
        ends = ends + 1
        keys = ngrams * (other + 1) + words[ends]
        wanted = np.unique(keys[(line_of_word[ends] < len(references)) & (words[ends] != other)])
        found = np.isin(keys, wanted)
        ends, ngrams = ends[found], np.searchsorted(wanted, keys[found])
        cells = line_of_word[ends] * len(wanted) + ngrams
        counts = np.bincount(cells, minlength=len(lines) * len(wanted))
        allowed, used = np.split(counts.reshape(len(lines), len(wanted)), [len(references)])
        statistics[:, order] = np.minimum(used, allowed.max(axis=0)).sum(axis=1)
    statistics[:, NGRAMS] = np.maximum(lengths[:, None] - np.arange(ORDER), 0)
    reference_lengths.sort()  # The shorter of two equally close references counts.
    closest = np.abs(lengths[:, None] - reference_lengths).argmin(axis=1)
    statistics[:, REFERENCE_LENGTH] = reference_lengths[closest]
    return statistics


def bleu(statistics: Floats) -> Floats:
    """The BLEU of each row, from 0 to 100."""
    matches = np.maximum(statistics[..., MATCHES], _LEAST_COUNT)
    ngrams = np.maximum(statistics[..., NGRAMS], 1)
    brevity = np.minimum(1 - statistics[..., REFERENCE_LENGTH] / ngrams[..., 0], 0)
    scores: Floats = 100 * np.exp(np.log(matches / ngrams).mean(axis=-1) + brevity)
    return scores


def length_ratio(statistics: Floats) -> float:
    """The length of the translations divided by that of the references."""
    return float(statistics[LENGTH] / max(statistics[REFERENCE_LENGTH], 1))
