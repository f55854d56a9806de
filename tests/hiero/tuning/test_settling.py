import numpy as np
import pytest

from hiero.tuning.bleu import bleu_statistics
from hiero.tuning.lists import Lists
from hiero.tuning.optimization import has_settled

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
