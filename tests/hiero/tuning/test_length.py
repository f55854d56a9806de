import pytest

from hiero.tuning.length import LengthControl


def test_a_length_that_is_nearly_right_stays():
    assert LengthControl(1).step(0.98) == LengthControl(1).step(1.02) == 0


@pytest.mark.parametrize("slope", [0.1, 0.25, 0.8])
def test_the_second_step_lands_on_the_right_length(slope):
    control = LengthControl(2)
    step = control.step(0.9)
    control.observe(step, slope * step)
    assert 1.1 + slope * control.step(1.1) == pytest.approx(1)


def test_a_step_is_bounded_by_the_scale():
    assert LengthControl(2).step(5) == -2


def test_a_bonus_that_has_no_hold_is_left_alone():
    control = LengthControl(1)
    control.observe(control.step(0.5), 0)
    assert control.step(0.5) == LengthControl(0).step(0.5) == 0
