from itertools import combinations, pairwise

import numpy as np
import pytest
from synthetic.noisy_lists import noisy_lists, pooled

from hiero.tuning.mert import line_search


@pytest.mark.parametrize("seed", range(20))
def test_line_search_finds_the_best_of_all_intervals(seed):
    lists = pooled(noisy_lists(seed, sentences=5, size=7))
    random = np.random.default_rng(seed)
    weights = random.normal(size=4) * [1, 1, 0.001, 1]
    # Along the axis of a feature that is a count, many candidates' score lines are parallel.
    direction = np.eye(4)[0] if seed % 2 else random.normal(size=4) * [1, 1, 0.001, 1]
    heights, slopes = lists.features @ weights, lists.features @ direction
    crossings = sorted(
        (heights[a] - heights[b]) / (slopes[b] - slopes[a])
        for rows in lists.sentences()
        for a, b in combinations(range(rows.start, rows.stop), 2)
        if slopes[a] != slopes[b]
    )
    bounds = pairwise([crossings[0] - 1, *crossings, crossings[-1] + 1])
    expected = max(lists.bleu(weights + (low + high) / 2 * direction) for low, high in bounds)

    step, reached = line_search(lists, weights, direction)
    assert reached == pytest.approx(expected)
    assert lists.bleu(weights + step * direction) == pytest.approx(expected)
