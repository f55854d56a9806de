"""What a model must hold, according to the changes that its writers began and acknowledged."""

import copy
import itertools
from pathlib import Path
from typing import Self

from hiero import Model
from hiero.tools.cli import main

_LETTERS = str.maketrans("0123456789", "bcdfghjklm")


def word(number: int) -> str:
    """A made-up word, different for each number, by which that number's pair can be found."""
    return f"zu{str(number).translate(_LETTERS)}o"


def pair(number: int) -> tuple[str, str]:
    return f"el gato {word(number)} duerme", f"the {word(number)}y cat sleeps"


def hiero(*arguments: object) -> None:
    main(list(map(str, arguments)), standalone_mode=False)


class Ledger:
    """Tracks pairs by number. A pair whose change was never acknowledged is not touched again."""

    def __init__(self) -> None:
        self.present: set[int] = set()
        self.absent: set[int] = set()
        self.taught: set[int] = set()
        self.unacknowledged: list[list[int]] = []
        """The pairs of each unacknowledged change. The model must hold all of a group, or none."""
        self.weights: bytes | None = None
        """The weights file as the last tuning acknowledged it, or None if any content will do."""
        self._numbers = itertools.count()

    def new(self, how_many: int) -> list[int]:
        return list(itertools.islice(self._numbers, how_many))

    def begin(self, action: str, numbers: list[int]) -> None:
        self.present -= set(numbers)
        self.unacknowledged.append(numbers)
        if action == "tune":
            self.weights = None

    def acknowledge(self, action: str, numbers: list[int], weights: bytes) -> None:
        self.unacknowledged.remove(numbers)
        (self.absent if action in ("forget", "remove") else self.present).update(numbers)
        if action == "learn":
            self.taught.update(numbers)
        if action == "tune":
            self.weights = weights

    def copy(self) -> Self:
        other = copy.copy(self)
        other.present, other.absent = set(self.present), set(self.absent)
        return other

    def throughout(self, earlier: Self) -> Self:
        """What has held at every moment since `earlier`, which a backup must therefore hold."""
        other = self.copy()
        other.present &= earlier.present
        other.absent &= earlier.absent
        other.weights = None
        return other

    def verify(self, path: Path) -> None:
        hiero("check", path)
        with Model(path) as opened:
            words = [word for stored in opened.base.pairs() for word in stored.source]
        lost = [number for number in self.present if words.count(word(number)) != 1]
        assert not lost, f"acknowledged pairs are not there once: {lost}"
        back = [number for number in self.absent if word(number) in words]
        assert not back, f"removed pairs are there: {back}"
        for numbers in self.unacknowledged:
            assert len({word(number) in words for number in numbers}) <= 1, f"torn: {numbers}"
        assert self.weights in (None, (path / "weights.txt").read_bytes()), "weights were lost"
        with Model(path) as model:
            self.verify_replies(model, 6)

    def verify_replies(self, model: Model, newest: int) -> None:
        """Checks that the `newest` taught pairs are translated as they were taught."""
        for source, target in map(pair, sorted(self.taught & self.present)[-newest:]):
            assert (found := model.translate(source).text) == target, f"{found!r} was not taught"
