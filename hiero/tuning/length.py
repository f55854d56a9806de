"""Sets the word bonus by decoding, so that translations have the right length.

The candidates for a long sentence differ little in length. An optimiser cannot tell from them how
far new weights will lengthen the search's output, and overshoots.
"""

_TOLERANCE = 0.025
_USUAL_SLOPE = 0.25
"""How much the length ratio of long sentences rises with a unit of bonus, at the usual scale."""
_MOST_STEP = 1.0


class LengthControl:
    """The secant method, which remembers its slope from one round to the next."""

    def __init__(self, scale: float) -> None:
        """`scale` is that of the language models' weights, as `FeatureMap.scale` gives it."""
        self._most_step = _MOST_STEP * scale
        self._slope = _USUAL_SLOPE / scale if scale else 0

    def step(self, ratio: float) -> float:
        """What to add to the bonus that gave this length ratio. Zero if it should stay."""
        if abs(ratio - 1) <= _TOLERANCE or self._slope <= 0:
            return 0
        return min(max((1 - ratio) / self._slope, -self._most_step), self._most_step)

    def observe(self, step: float, rise: float) -> None:
        """Learns that `step` raised the ratio by `rise`. If it did nothing, no step follows."""
        self._slope = rise / step
