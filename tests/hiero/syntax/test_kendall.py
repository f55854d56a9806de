import random

import pytest
from scipy.stats import kendalltau

from hiero.syntax.kendall import kendall_tau


def test_permutations_agree_with_scipy():
    rng = random.Random(5)
    for length in range(3, 12):
        order = rng.sample(range(length), length)
        expected = kendalltau(range(length), order).statistic
        assert kendall_tau(tuple(enumerate(order))) == pytest.approx(expected)


def test_links_that_share_a_word_are_not_compared():
    assert kendall_tau(((0, 0), (0, 1), (1, 2), (2, 2))) == 1
    assert kendall_tau(((0, 0), (0, 1))) is None
