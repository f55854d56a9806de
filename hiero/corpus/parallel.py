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
class InputName:
    """What an error about unequal lengths calls an input and its items."""

    name: str
    unit: str = "line"

    def describe(self, count: int) -> str:
        return f"{self.name} has {count} {self.unit}{'' if count == 1 else 's'}"


def read_parallel(
    paths: Sequence[Path], encoding: str | None = None, *, is_lenient: bool = False
) -> Iterator[tuple[str, ...]]:
    """Yields one line of each file at a time. Blank lines at a file's end do not count."""
    lines = [read_lines(path, encoding, is_lenient=is_lenient) for path in paths]
    return in_step(lines, [InputName(str(path)) for path in paths], is_blank)


def in_step(
    inputs: Sequence[Iterable[Item]], names: Sequence[InputName], is_empty: Callable[[Item], bool]
) -> Iterator[tuple[Item, ...]]:
    """Yields rows of one item from each input. Trailing empty items are dropped, and any other
    difference in length is an error that gives both lengths."""
    rows = zip_longest(*inputs)
    empty_row: tuple[Item, ...] = ()
    held = 0
    for done, row in enumerate(rows):
        if None in row:
            _check_ends(row, rows, done, names, is_empty)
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
    names: Sequence[InputName],
    is_empty: Callable[[Item], bool],
) -> None:
    """Fails unless all the items that outlast the shortest input are empty.

    `first` is the first row that lacks an item, `done` rows came before it, and `rows` follow it.
    """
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
        raise InputError(" but ".join(names[side].describe(lengths[side]) for side in sides))
