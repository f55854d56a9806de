from statistics import mean

from hiero.context.sampling import sample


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
