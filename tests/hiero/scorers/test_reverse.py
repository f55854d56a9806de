import random

import pytest
from nbest_lists import hypothesis

from hiero.pairs import AlignedPair
from hiero.resources import Resources
from hiero.scorers.reverse import REVERSE_MODEL
from hiero.scorers.scorer import Training

ARTICLES = dict(zip("abcdefgh", ["el", "la"] * 4, strict=True))


def toy_pairs():
    """Each word becomes its capital, after an article that agrees with it and has no link."""
    rng = random.Random(0)
    for _ in range(600):
        words = tuple(rng.sample("abcdefgh", rng.randrange(1, 4)))
        target = tuple(one for word in words for one in (ARTICLES[word], word.upper()))
        yield AlignedPair(words, target, (tuple((at, 2 * at + 1) for at in range(len(words))),))


@pytest.fixture(scope="module")
def reverse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reverse")
    REVERSE_MODEL.learn(folder, Training(toy_pairs, Resources(), 1, "low"))
    return REVERSE_MODEL.open_for_rescoring(folder)


RIGHT = hypothesis(["el", "A", "la", "B"], sources=[-1, 0, -1, 1])
DISAGREEING = hypothesis(["la", "A", "la", "B"], sources=[-1, 0, -1, 1])
SWAPPED = hypothesis(["la", "B", "el", "A"], sources=[-1, 1, -1, 0])


def test_it_scores_agreement_in_the_words_and_order_in_the_links(reverse):
    right, disagreeing, swapped = reverse.values(["a", "b"], [RIGHT, DISAGREEING, SWAPPED])
    assert right == pytest.approx((2 * 4, 1 * 4), abs=1)  # Four words cost next to nothing.
    assert disagreeing[0] < right[0] - 2
    assert swapped[1] < right[1] - 2


def test_a_score_does_not_depend_on_the_rest_of_the_list(reverse):
    long = hypothesis(["A"] * 400, sources=[0] * 400)
    together = reverse.values(["a", "b"], [DISAGREEING, long, hypothesis([]), RIGHT])
    assert together[-1:] == reverse.values(["a", "b"], [RIGHT])


def test_words_that_it_never_wrote_are_unfamiliar(reverse):
    assert reverse.unfamiliar(["a"], ["el", "A", "capybara"]) == {"capybara"}
