import numpy as np
import pytest

from hiero.tuning.bleu import LENGTH
from hiero.tuning.pool import Pool


def test_rounds_merge_without_repeats_but_keep_other_derivations():
    def nbest(words, values):
        return list(map(tuple, words)), np.array(values, dtype=float)[:, None]

    pool = Pool([[("a", "b")], [("c",)]])
    pool.add(0, *nbest(["ab", "a"], [2, 1]))
    pool.add(1, *nbest(["c"], [0.3]))
    best = pool.add(0, *nbest(["abx", "ab", "a"], [5, 2, 0]))
    pool.add(1, *nbest(["c"], [0.1 + 0.2]))
    lists = pool.lists()
    assert best[LENGTH] == 3
    assert lists.sizes.tolist() == [4, 1]
    assert lists.features[:, 0].tolist() == pytest.approx([2, 1, 5, 0, 0.3])
    assert lists.statistics[:, LENGTH].tolist() == [2, 1, 3, 1, 1]
