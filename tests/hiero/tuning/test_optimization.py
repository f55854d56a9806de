from dataclasses import replace

import numpy as np
import pytest
from synthetic.noisy_lists import MISLED, noisy_lists, pooled

from hiero.tuning.lists import Lists
from hiero.tuning.optimization import OPTIMIZERS, optimize

DEV, HELD_OUT = pooled(noisy_lists(1, sentences=100)), pooled(noisy_lists(2))
ALL = np.ones(4, dtype=bool)

pytestmark = pytest.mark.parametrize("optimizer", OPTIMIZERS.values(), ids=OPTIMIZERS)


def step(optimizer, lists=DEV, weights=MISLED, tunable=ALL):
    return optimize(lists, weights, tunable, optimizer, np.random.default_rng(1))


def test_a_few_steps_find_the_feature_that_matters(optimizer):
    weights = MISLED
    for _ in range(3):
        weights = step(optimizer, weights=weights)
    ideal = HELD_OUT.bleu(np.array([-1.0, 0, 0, 0]))
    assert HELD_OUT.bleu(MISLED) < ideal - 20
    assert HELD_OUT.bleu(weights) > ideal - 3


def test_a_step_is_repeatable(optimizer):
    assert step(optimizer).tolist() == step(optimizer).tolist()


def test_a_features_unit_does_not_matter(optimizer):
    units = np.array([1024, 1 / 64, 1, 1])
    rescaled = step(optimizer, replace(DEV, features=DEV.features * units), MISLED / units)
    assert rescaled * units == pytest.approx(step(optimizer), rel=1e-3)


def test_constant_and_held_features_keep_their_weights_and_the_rest_their_scale(optimizer):
    start = MISLED * [1, 0, 1, 1]
    weights = step(optimizer, weights=start, tunable=np.array([True, False, True, True]))
    assert (weights[1], weights[3]) == (0, 7)
    scales = DEV.features.std(axis=0)
    assert np.linalg.norm(weights * scales) == pytest.approx(np.linalg.norm(start * scales), 0.05)


def test_lists_of_one_change_nothing(optimizer):
    assert step(optimizer, pooled(noisy_lists(1, size=1))).tolist() == MISLED.tolist()


def test_tuning_can_start_from_zero(optimizer):
    assert HELD_OUT.bleu(step(optimizer, weights=np.zeros(4))) > HELD_OUT.bleu(MISLED) + 5


def test_a_ban_that_some_candidates_break_changes_nothing(optimizer):
    doubled = np.concatenate([np.tile(np.r_[rows], 2) for rows in DEV.sentences()])
    breaks = np.concatenate([np.repeat([0, 1], size) for size in DEV.sizes])
    features = np.column_stack([DEV.features[doubled], breaks]).astype(DEV.features.dtype)
    lists = Lists(features, DEV.statistics[doubled], 2 * DEV.sizes)
    weights = step(optimizer, lists, np.append(MISLED, -100), np.ones(5, dtype=bool))
    assert weights == pytest.approx([*step(optimizer), -100], rel=1e-3)
