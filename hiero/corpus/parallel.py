"""Several inputs read in step, one row at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import TypeVar

from hiero.corpus.lines import is_blank, read_lines
from hiero.errors import InputError

Item = TypeVar("Item")


@dataclass(frozen=True)
class Count:
    name: str
    unit: str = "line"

    def describe(self, count: int) -> str:
        return f"{self.name} has {count} {self.unit}{'' if count == 1 else 's'}"


def read_parallel(paths: Sequence[Path], encoding: str | None = None) -> Iterator[tuple[str, ...]]:
    """One line of each file at a time. Blank lines at a file's end do not count."""
    lines = [read_lines(path, encoding) for path in paths]
    return in_step(lines, [Count(str(path)) for path in paths], is_blank)


def in_step(
    inputs: Sequence[Iterable[Item]], counts: Sequence[Count], is_empty: Callable[[Item], bool]
) -> Iterator[tuple[Item, ...]]:
    """Rows of one item from each input. Empty items at the ends are dropped; any other
    difference in length is an error that gives both counts."""
    rows = zip_longest(*inputs)
    empty_row: tuple[Item, ...] = ()
    held = 0
    for done, row in enumerate(rows):
        if None in row:
            _check_ends(row, rows, done, counts, is_empty)
            return
        if all(map(is_empty, row)):
            empty_row, held = row, held + 1
            continue
        for _ in range(held):
            yield empty_row
        held = 0
        yield row


def _check_ends(
    first: tuple[Item | None, ...],
    rows: Iterator[tuple[Item | None, ...]],
    done: int,
    counts: Sequence[Count],
    is_empty: Callable[[Item], bool],
) -> None:
    lengths = [done] * len(first)
    longer = None
    row: tuple[Item | None, ...] | None = first
    while row is not None:
        for index, item in enumerate(row):
            if item is not None:
                lengths[index] += 1
                if longer is None and not is_empty(item):
                    longer = index
        row = next(rows, None)
    if longer is not None:
        sides = sorted((longer, first.index(None)))
        raise InputError(" but ".join(counts[side].describe(lengths[side]) for side in sides))
