import random

import pytest
from nbest_lists import hypothesis

from hiero.pairs import AlignedPair
from hiero.resources import Resources
from hiero.scorers.channel import CHANNEL_MODEL
from hiero.scorers.scorer import Training


def toy_pairs():
    """Words become capitals, in reverse, after a `to` that has no link."""
    rng = random.Random(0)
    for _ in range(600):
        words = tuple(rng.sample("abcdefgh", rng.randrange(1, 5)))
        links = tuple(enumerate(range(len(words), 0, -1)))
        yield AlignedPair(words, ("to", *map(str.upper, words[::-1])), (links,))


@pytest.fixture(scope="module")
def channel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("channel")
    CHANNEL_MODEL.learn(folder, Training(toy_pairs, Resources(), 1))
    return CHANNEL_MODEL.open_for_rescoring(folder)


def values(channel, source, *candidates):
    """A candidate is its text, and the source position of each of its words."""
    hypotheses = [hypothesis(text.split(), sources=links) for text, links in candidates]
    return [value for [value] in channel.values(source.split(), hypotheses)]


def test_a_translation_that_drops_or_changes_a_word_accounts_for_less(channel):
    whole, short, wrong = values(
        channel,
        "a b c",
        ("to C B A", [-1, 2, 1, 0]),
        ("to C A", [-1, 2, 0]),
        ("to C H A", [-1, 2, 1, 0]),
    )
    assert whole > -1
    assert max(short, wrong) < whole - 1


def test_a_score_does_not_depend_on_the_rest_of_the_list(channel):
    one, other = ("to B A", [-1, 1, 0]), ("A", [0])
    assert values(channel, "a b", other, one)[1:] == values(channel, "a b", one)


@pytest.mark.parametrize("length", [0, 126, 127, 400])
def test_a_translation_of_any_length_gets_a_score(channel, length):
    links = [-1] * (length - 1) + [0] * min(length, 1)
    [score] = values(channel, "a b", ("A " * length, links))
    assert -22 <= score < 0


def test_words_that_it_never_read_are_unfamiliar(channel):
    assert channel.unfamiliar(["a"], ["to", "A", "capybara"]) == {"capybara"}
