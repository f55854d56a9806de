import random
from itertools import product

import numpy as np
import pytest
from nbest_lists import nbest_of, scores_of, words_of

from hiero.search.joining import join_best


def part(words, scores):
    scores = np.array(scores, dtype=float)
    return nbest_of(("s",), words, ("f",), scores[:, None], scores, [])


def test_the_best_combinations_are_those_of_trying_all():
    rng = random.Random(0)
    for _ in range(30):
        lists = [
            sorted((rng.random() for _ in range(rng.randint(1, 6))), reverse=True) for _ in range(3)
        ]
        parts = [part([(str(rank),) for rank in range(len(scores))], scores) for scores in lists]
        joined = join_best(parts, 8)
        assert list(scores_of(joined)) == pytest.approx(sorted(map(sum, product(*lists)))[:-9:-1])
        assert list(joined.feature_matrix()[:, 0]) == list(scores_of(joined))


def test_one_string_from_two_combinations_is_listed_once():
    joined = join_best(
        [part([("a",), ("a", "b")], [0, -1]), part([("b", "c"), ("c",)], [0, -2])], 9
    )
    assert words_of(joined) == [("a", "b", "c"), ("a", "b", "b", "c"), ("a", "c")]
