"""Aligns a corpus of any size with the native sampler, on any number of cores or machines.

The pairs are dealt out among the rounds of a sweep. In a round, tasks resample its pairs from
counts that they only read, and then this process changes the counts. So the links depend on neither
the number of tasks nor their order. Neighbouring pairs share rare words, and fall in different
rounds, so that each sees the other's newest links.
"""

import math
import mmap
import os
import shutil
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hiero import _native
from hiero._native import Sweep
from hiero.alignment.passes import Corpus
from hiero.batches import batches
from hiero.files import replace_atomically, sync
from hiero.work.journal import SaveTimer
from hiero.work.work import Work, join_pieces, write_whole

_ROUNDS = 12
_CHUNK_BYTES = 1 << 19
_MIN_COUNT_BYTES = 48 << 20
_PAIR_BYTES_PER_WORD = 6
_MIN_PAIR_BYTES = 1 << 20
_FEWEST_CELLS, _MOST_CELLS = 20_000, 4_000_000
"""The bounds on a task. Each maps the counts afresh, so tasks are as large as they can be."""
_CELL_BYTES, _STEP_BYTES = 4, 8
_SAMPLING, _CHOOSING = "Aligning words", "Choosing links"


class _Slice(NamedTuple):
    """The cells of one chunk's pairs of one round. native/alignment/ gives their format."""

    start: int
    size: int


@dataclass(frozen=True)
class _State:
    """The sampler's files. That of its state holds the counts, the choices and the rounds done."""

    cells: Path
    path: Path
    count_bytes: int

    def counts(self, access: int = mmap.PROT_READ) -> NDArray[np.uint8]:
        with self.path.open("r+b") as file:
            flags = mmap.MAP_SHARED | mmap.MAP_POPULATE
            return np.frombuffer(
                mmap.mmap(file.fileno(), self.count_bytes, flags, access), np.uint8
            )

    def read(self, slices: Sequence[_Slice]) -> tuple[NDArray[np.uint32], bytes]:
        """The cells of the slices, and their choices."""
        with self.cells.open("rb") as ids, self.path.open("rb") as state:
            cells = b"".join(
                os.pread(ids.fileno(), _CELL_BYTES * size, _CELL_BYTES * start)
                for start, size in slices
            )
            choices = b"".join(
                os.pread(state.fileno(), size, self.count_bytes + start) for start, size in slices
            )
        return np.frombuffer(cells, np.uint32), choices

    def write(self, slices: Sequence[_Slice], choices: bytes) -> None:
        rest = memoryview(choices)
        with self.path.open("r+b") as file:
            for start, size in slices:
                file.seek(self.count_bytes + start)
                rest = rest[file.write(rest[:size]) :]

    def sample(self, sweep: Sweep, seed: int, slices: Sequence[_Slice]) -> bytes:
        return _native.sample_choices(self.counts(), sweep, seed, *self.read(slices))

    def choose_links(self, folder: Path, seed: int, slices: Sequence[_Slice]) -> None:
        links = _native.choose_links(self.counts(), Sweep.FERTILITY, seed, *self.read(slices))
        write_whole(folder / str(slices[0].start), links)


def sample_links(corpus: Corpus, output: Path, work: Work) -> None:
    state, chunks = _prepare(corpus, work)
    schedule = _schedule(corpus.pairs)
    _run_rounds(state, chunks, schedule, work)
    folder = work.new_folder()
    # These tasks are saved, so they must be the same for any number of workers.
    size = min(_MOST_CELLS // 4, max(state.count_bytes // 64, _FEWEST_CELLS))
    parts = batches(chunks, size, lambda chunk: sum(one.size for one in chunk))
    jobs = [[one for chunk in part for one in chunk] for part in parts]
    task = partial(state.choose_links, folder, len(schedule))
    deque(work.map(_CHOOSING, task, jobs, len(jobs), anywhere=True), 0)
    join_pieces((folder / str(slices[0].start) for slices in jobs), output)


def _prepare(corpus: Corpus, work: Work) -> tuple[_State, list[list[_Slice]]]:
    """Numbers the words, and starts a state with no links. Returns each chunk's slices too."""
    room = max(work.resources.memory // 2, _MIN_COUNT_BYTES)
    numbering = _native.WordNumbering(room // 3)
    chunks, cells, folder = [], 0, work.new_folder()
    with (folder / "cells").open("wb") as file:
        for text in _chunks(corpus):
            work.resources.progress("Numbering words for alignment", cells, 0)
            slices = []
            for dealt in numbering.deal(text, _ROUNDS):
                slices.append(_Slice(cells, file.write(dealt) // _CELL_BYTES))
                cells += slices[-1].size
            chunks.append(slices)
    wanted = _PAIR_BYTES_PER_WORD * cells + _MIN_PAIR_BYTES
    count_bytes = numbering.bytes_for(min(wanted, max(room - numbering.bytes_for(0), 0)))
    state = _State(folder / "cells", folder / "state", count_bytes)
    # A task of an interrupted run may still have the old file mapped.
    state.path.unlink(missing_ok=True)
    with state.path.open("wb") as file:
        # A mapped page that the disk has no room for would end the process.
        os.posix_fallocate(file.fileno(), 0, count_bytes + cells + _STEP_BYTES)
    numbering.create_counts(state.counts(mmap.PROT_READ | mmap.PROT_WRITE))
    return state, chunks


def _run_rounds(
    state: _State, chunks: Sequence[Sequence[_Slice]], schedule: Sequence[Sweep], work: Work
) -> None:
    saved, timer = work.folder / "saved-state", SaveTimer()
    steps, first = len(schedule) * _ROUNDS, _restore(saved, state)
    counts = state.counts(mmap.PROT_READ | mmap.PROT_WRITE)
    for step in range(first, steps):
        work.resources.progress(_SAMPLING, step, steps)
        if work.resources.executor:
            sync(state.path)  # Other machines see only what has reached the file server.
        number, turn = divmod(step, _ROUNDS)
        jobs = _divided([chunk[turn] for chunk in chunks], work.width(anywhere=True))
        task = partial(state.sample, schedule[number], number)
        # No count may change until every task has ended.
        for slices, drawn in zip(jobs, list(work.run(task, jobs, anywhere=True)), strict=True):
            cells, before = state.read(slices)
            _native.replace_choices(counts, cells, before if number else b"", drawn)
            state.write(slices, drawn)
        if work.is_resumable and timer.is_due:
            with timer.saving():
                _save(state, step + 1, saved)
    if work.resources.executor:
        sync(state.path)


def _divided(slices: Sequence[_Slice], width: int) -> list[list[_Slice]]:
    """Cuts a round into tasks of equal size, and into as many for each worker."""
    total = sum(one.size for one in slices)
    tasks = width * math.ceil(total / (width * _MOST_CELLS))
    size = max(math.ceil(total / max(tasks, 1)), _FEWEST_CELLS)
    return list(batches((one for one in slices if one.size), size, lambda one: one.size))


def _save(state: _State, steps: int, saved: Path) -> None:
    with replace_atomically(saved) as unfinished:
        shutil.copyfile(state.path, unfinished)
        with unfinished.open("r+b") as file:
            file.seek(-_STEP_BYTES, os.SEEK_END)
            file.write(steps.to_bytes(_STEP_BYTES))


def _restore(saved: Path, state: _State) -> int:
    """Puts back any saved state, and returns the number of rounds that it has done."""
    if not (saved.exists() and saved.stat().st_size == state.path.stat().st_size):
        return 0
    with saved.open("rb") as source, state.path.open("r+b") as target:
        shutil.copyfileobj(source, target)
        source.seek(-_STEP_BYTES, os.SEEK_END)
        return int.from_bytes(source.read())


def _schedule(pairs: int) -> list[Sweep]:
    """The kind of each sweep. A larger corpus gives more evidence in a sweep, so it needs fewer."""
    each = min(max(round(600 / math.sqrt(pairs)), 2), 6)
    sweeps = {Sweep.RANDOM: 1, Sweep.WORDS: each, Sweep.JUMPS: each, Sweep.FERTILITY: each + 1}
    return [kind for kind, times in sweeps.items() for _ in range(times)]


def _chunks(corpus: Corpus) -> Iterator[bytes]:
    with corpus.path.open("rb") as file:
        while lines := file.readlines(_CHUNK_BYTES):
            yield b"".join(lines).decode().lower().encode()
