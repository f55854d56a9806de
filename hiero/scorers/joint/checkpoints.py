"""Saves a network's learning now and then, so that an interrupted run goes on with it."""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hiero.files import replace_atomically
from hiero.scorers.joint.layers import Floats
from hiero.work.journal import SaveTimer


class Checkpoint:
    def __init__(
        self, path: Path | None, arrays: Sequence[Floats], rng: np.random.Generator
    ) -> None:
        """`arrays` and `rng` are all that learning changes. Without a `path`, nothing is saved."""
        self._path, self._arrays, self._rng = path, arrays, rng
        self._timer = SaveTimer()

    def restore(self) -> int:
        """Puts back what was saved, and returns how many steps had been done."""
        if not (self._path and self._path.exists()):
            return 0
        with np.load(self._path, allow_pickle=False) as saved:
            for number, array in enumerate(self._arrays):
                array[:] = saved[f"arr_{number}"]
            self._rng.bit_generator.state = json.loads(str(saved["rng"]))
            return int(saved["steps"])

    def save_if_due(self, steps: int) -> None:
        if self._path and self._timer.is_due:
            with self._timer.saving(), replace_atomically(self._path) as unfinished:
                rng = json.dumps(self._rng.bit_generator.state)
                np.savez(unfinished, *self._arrays, rng=rng, steps=steps)
