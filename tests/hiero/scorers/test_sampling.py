from statistics import mean

from hiero.resources import Resources
from hiero.scorers.sampling import affordable, sample


def test_a_small_corpus_is_kept_whole():
    assert sorted(sample(["a", "bb", "", "bb"], len, 5)) == ["a", "bb", "bb"]


def test_a_large_corpus_is_sampled_evenly_and_repeatably():
    def size(number):
        return 1 + number % 2 * 8

    kept = sample(range(20_000), size, 5000)
    assert 5000 - 9 < sum(map(size, kept)) <= 5000
    assert 9_400 < mean(kept) < 10_600
    assert 4.6 < mean(map(size, kept)) < 5.4
    assert kept == sample(iter(range(20_000)), size, 5000)


def test_only_a_small_budget_shrinks_the_sample():
    budgets = (16, 200, 256, 512, 4096)
    sizes = [affordable(3_000_000, 50, Resources(megabytes << 20)) for megabytes in budgets]
    assert 0 < sizes[0] < sizes[1] < sizes[2] < sizes[3] == sizes[4] == 3_000_000
    assert 50 * sizes[1] < 40 << 20
