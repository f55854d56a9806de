"""Penalises a translation whose length is unusual for that of its source."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING

from hiero.files import replace_atomically
from hiero.scorers.scorer import Scorer, Training

if TYPE_CHECKING:
    from hiero.search.results import Hypothesis

_FILE = "length-ratio.txt"


def _log_ratio(source: Sequence[str], target: Sequence[str]) -> float:
    return math.log((len(target) + 1) / (len(source) + 1))


def _learn(folder: Path, training: Training) -> None:
    mean = fmean(_log_ratio(pair.source, pair.target) for pair in training.pairs())
    with replace_atomically(folder / _FILE) as path:
        path.write_text(repr(mean), encoding="utf-8")


class LengthRatio:
    contenders, reach = 5, 1.0

    def __init__(self, folder: Path) -> None:
        self._mean = float((folder / _FILE).read_text(encoding="utf-8"))

    def values(self, source: Sequence[str], hypotheses: Sequence[Hypothesis]) -> list[list[float]]:
        return [[abs(_log_ratio(source, one.words) - self._mean)] for one in hypotheses]

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]:
        return set()


LENGTH_RATIO = Scorer(
    name="the usual length ratio",
    weights={"length_ratio": -1.0},
    files=(_FILE,),
    learn=_learn,
    open_for_rescoring=LengthRatio,
)
