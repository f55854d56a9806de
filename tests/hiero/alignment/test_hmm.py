import itertools

import numpy as np
import pytest
from synthetic.aligning import made_up_pairs

from hiero.alignment import hmm
from hiero.alignment.batches import links_of, make_batches
from hiero.alignment.counts import LONGEST_JUMP, LinkCounts
from hiero.alignment.files import links_record


def by_enumeration(emissions, alone, jump_counts):
    positions, words = emissions.shape
    weights = jump_counts + hmm._JUMP_PRIOR

    def jump(start, end):
        choices = weights[np.arange(positions + 1) - start + LONGEST_JUMP]
        return choices[end] / choices.sum()

    mass, total = np.zeros_like(emissions), 0.0
    for choice in itertools.product([None, *range(positions)], repeat=words):
        probability, last = 1.0, -1
        for word, position in enumerate(choice):
            if position is None:
                probability *= alone[word]
            else:
                probability *= jump(last, position) * emissions[position, word]
                last = position
        probability *= jump(last, positions)
        total += probability
        for word, position in enumerate(choice):
            if position is not None:
                mass[position, word] += probability
    return mass / total


@pytest.mark.parametrize("seed", range(10))
def test_probabilities_equal_a_sum_over_every_alignment_despite_padding(seed):
    rng = np.random.default_rng(seed)
    positions, words = rng.integers(1, 5, 2)
    emissions, alone = np.zeros((1, 5, 5)), np.ones((1, 5))
    emissions[0, :positions, :words] = rng.random((positions, words))
    alone[0, :words] = rng.random(words) / 5
    jumps = rng.random(2 * LONGEST_JUMP + 1) * 10
    found = hmm._link_probabilities(emissions, alone, np.arange(5)[None] < positions, jumps)
    expected = np.zeros((5, 5))
    expected[:positions, :words] = by_enumeration(emissions[0, :positions, :words], alone[0], jumps)
    np.testing.assert_allclose(found[0], expected, atol=1e-12)


def test_a_pair_aligns_the_same_alone_and_in_a_batch():
    known = list(made_up_pairs(20))
    counts = LinkCounts()
    for batch in make_batches([pair[:2] for pair in known], "word"):
        counts.add(batch, batch.linked([links_record(pair[2]) for pair in known]))
    table = counts.table()
    pairs = [(source, target[:-1]) for source, target, _ in made_up_pairs(50, 1, vocabulary=80)]
    for batch in make_batches(pairs, "word"):
        for index, linked in zip(batch.indices, hmm.align_batch(table, batch), strict=True):
            (single,) = make_batches([pairs[index]], "word")
            assert links_of(linked) == links_of(hmm.align_batch(table, single)[0])
