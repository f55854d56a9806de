import numpy as np
import pytest

from hiero.tuning.logistic import fit_logistic


@pytest.mark.parametrize("seed", range(5))
def test_the_coefficients_behind_the_outcomes_are_found(seed):
    random = np.random.default_rng(seed)
    signals, true = random.normal(size=(500, 4)), random.normal(size=4) / 2
    outcomes = 1 / (1 + np.exp(-signals @ true))
    assert fit_logistic(signals, outcomes, np.zeros(4), np.full(4, 1e-6)) == pytest.approx(
        true, abs=0.01
    )


def test_a_signal_that_never_shows_keeps_its_prior():
    signals = np.array([[1.0, 0.0]] * 50)
    found = fit_logistic(signals, np.full(50, 0.5), np.array([2.0, 3.0]), np.array([1e-6, 1.0]))
    assert found == pytest.approx([0, 3], abs=1e-3)


def test_outcomes_that_are_all_perfect_give_finite_coefficients():
    [found] = fit_logistic(np.ones((1000, 1)), np.ones(1000), np.zeros(1), np.ones(1))
    assert 2 < found < 10
