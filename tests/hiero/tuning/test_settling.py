import numpy as np
import pytest

from hiero.tuning.bleu import bleu_statistics
from hiero.tuning.lists import Lists
from hiero.tuning.optimization import has_levelled_off, has_settled

REFERENCE = tuple("abcdefghij")
LISTS = Lists(np.eye(2), bleu_statistics([REFERENCE, REFERENCE[::-1]], [REFERENCE]), np.array([2]))
GOOD, BAD = np.eye(2)


def test_tuning_goes_on_only_while_bleu_rises():
    assert not has_settled(LISTS, BAD, GOOD, 1.0)
    assert has_settled(LISTS, GOOD, GOOD, 1.0)
    assert has_settled(LISTS, GOOD, BAD, 1.0)


@pytest.mark.parametrize(("decoded", "is_settled"), [(0.978, False), (0.995, True), (1.018, False)])
def test_tuning_goes_on_while_the_decoder_misses_the_pools_length(decoded, is_settled):
    assert has_settled(LISTS, GOOD, GOOD, decoded) is is_settled


@pytest.mark.parametrize(
    ("latest", "sentences", "is_level"),
    [
        (20.2, 1000, True),
        (19.8, 1000, True),
        (20.2, 10_000, False),
        (20.5, 10, False),
        (15, 1000, False),
    ],
)
def test_tuning_ends_at_a_round_within_chance_of_the_best(latest, sentences, is_level):
    assert has_levelled_off(20, latest, sentences) is is_level
