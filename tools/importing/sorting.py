"""Sorting more lines than memory holds."""

import heapq
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO

_FAN_IN = 32


def sort_lines(lines: Iterable[str], memory: int, temp_dir: Path | None) -> Iterator[str]:
    """Each line ends with its only LF. The runs are nameless files, so none is left behind."""
    with ExitStack() as files:

        def spill(ordered: Iterable[str]) -> IO[str]:
            run = files.enter_context(
                tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n", dir=temp_dir)
            )
            run.writelines(ordered)
            run.seek(0)
            return run

        levels: dict[int, list[IO[str]]] = {}
        batch: list[str] = []
        size = 0
        for line in lines:
            batch.append(line)
            size += sys.getsizeof(line)
            if size < memory:
                continue
            levels.setdefault(0, []).append(spill(sorted(batch)))
            batch, size, level = [], 0, 0
            while len(levels[level]) == _FAN_IN:
                levels.setdefault(level + 1, []).append(spill(heapq.merge(*levels[level])))
                for run in levels.pop(level):
                    run.close()
                level += 1
        yield from heapq.merge(sorted(batch), *(run for runs in levels.values() for run in runs))
