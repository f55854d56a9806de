"""Runs the tasks of one piece of work, skipping those that an interrupted run finished.

A resumed run goes through the same code from its start, and gets the saved results at once. So the
jobs must come in the same order in every run, and a task must be safe to repeat.
"""

import secrets
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from itertools import chain, count, islice
from pathlib import Path
from typing import Any, TypeVar

from hiero.processes import map_in_order
from hiero.resources import Resources
from hiero.work.cores import with_processes
from hiero.work.journal import Journal

Job = TypeVar("Job")
Result = TypeVar("Result")
Kept = TypeVar("Kept")

_CLUSTER_WIDTH = 128
_JOBS_A_WORKER = 3
"""Jobs wait in the queue, so that workers go on while this process stores or saves results."""


@contextmanager
def open_work(resources: Resources, name: str) -> Iterator["Work"]:
    """With a `resume_dir`, the work's folder is kept there under `name`. Else it is temporary."""
    with with_processes(resources) as shared:
        if shared.resume_dir is None:
            with (
                tempfile.TemporaryDirectory(prefix=f"hiero-{name}-", dir=shared.temp_dir) as path,
                closing(Work(Path(path).absolute(), shared, None)) as work,
            ):
                yield work
            return
        (folder := shared.resume_dir / name).mkdir(parents=True, exist_ok=True)
        journal = Journal(folder)
        try:
            with closing(Work(folder, shared, journal)) as work:
                yield work
        except BaseException:
            with suppress(OSError):  # The disk may be full.
                journal.save()
            raise


class Work:
    def __init__(self, folder: Path, resources: Resources, journal: Journal | None) -> None:
        self.folder = folder
        self.resources = resources
        self._journal = journal
        self._folders = count()
        self._done: Counter[str] = Counter()
        self._running = ExitStack()

    def close(self) -> None:
        """Withdraws the jobs that wait, and waits for those that run, which write to the folder."""
        self._running.close()

    @property
    def is_resumable(self) -> bool:
        return self._journal is not None

    def width(self, *, anywhere: bool = False) -> int:
        """How many tasks can run at once, here or with `anywhere` on a cluster."""
        if anywhere and self.resources.executor:
            return _CLUSTER_WIDTH
        return self.resources.processes.size if self.resources.processes else 1

    def new_folder(self) -> Path:
        """A folder that is the same in every run. So no step that may be skipped may ask for it."""
        (folder := self.folder / str(next(self._folders))).mkdir(exist_ok=True)
        return folder

    def run(
        self, task: Callable[[Job], Result], jobs: Iterable[Job], *, anywhere: bool = False
    ) -> Iterator[Result]:
        """Like `map`, on the workers. `anywhere` allows a cluster. Nothing is saved."""
        window = _JOBS_A_WORKER * self.width(anywhere=anywhere)

        def start(executor: Executor, jobs: Iterable[Job]) -> Iterator[Result]:
            return self._running.enter_context(closing(map_in_order(executor, task, jobs, window)))

        if anywhere and self.resources.executor:
            return start(self.resources.executor, jobs)
        first = list(islice(rest := iter(jobs), 2))
        pool = self.resources.processes
        # One job is done sooner than a process starts.
        if pool and (len(first) > 1 or pool.has_started):
            return start(pool, chain(first, rest))
        return map(task, chain(first, rest))

    def map(
        self,
        stage: str,
        task: Callable[[Job], Result],
        jobs: Iterable[Job],
        total: int,
        *,
        anywhere: bool = False,
    ) -> Iterator[Result]:
        """As `run`, but saves the results, and reports them as steps of the stage's `total`."""
        return self.map_and_store(stage, task, _unchanged, jobs, total, anywhere=anywhere)

    def map_and_store(
        self,
        stage: str,
        task: Callable[[Job], Result],
        store: Callable[[Result], Kept],
        jobs: Iterable[Job],
        total: int,
        *,
        anywhere: bool = False,
    ) -> Iterator[Kept]:
        """As `map`, but gives each new result to `store`, and saves what that returns.

        `store` runs in this process. It must be durable, and safe to repeat.
        """
        jobs = iter(jobs)
        if self._done[stage] == total:  # The stage is being run again, on other input.
            self._done[stage] = 0
        resumed = list(self._earlier(stage, jobs))
        self._done[stage] += len(resumed)
        self.resources.progress(stage, self._done[stage], total)
        yield from resumed
        for result in self.run(task, jobs, anywhere=anywhere):
            kept = store(result)
            if self._journal:
                self._journal.add(stage, kept)
            self._done[stage] += 1
            self.resources.progress(stage, self._done[stage], total)
            yield kept

    def once(self, name: str, step: Callable[[], Result]) -> Result:
        """Runs a step in this process, unless an earlier run saved its result."""
        if self._journal and (earlier := self._journal.earlier[name]):
            saved: Result = earlier.popleft()
            return saved
        result = step()
        if self._journal:
            self._journal.add(name, result)
        return result

    def save(self) -> None:
        """Saves the results now, for work whose outcome is kept nowhere else."""
        if self._journal:
            self._journal.save()

    def discard(self, *paths: Path) -> None:
        """Deletes files or folders, once the results that were made from them are saved."""
        self.destroy(partial(_delete, paths), *paths)

    def destroy(self, action: Callable[[], None], *deleted: Path) -> None:
        """As `discard`, for any action that frees disk space. It must be safe to repeat."""
        if self._journal:
            self._journal.after_saving(action, *deleted)
        else:
            action()

    def _earlier(self, stage: str, jobs: Iterator[Job]) -> Iterator[Any]:
        """The saved results of the first jobs, which it takes from `jobs`."""
        saved = self._journal.earlier[stage] if self._journal else None
        while saved and list(islice(jobs, 1)):
            yield saved.popleft()


def write_whole(path: Path, *parts: bytes | memoryview) -> None:
    """Writes a task's file, so that no reader sees part of it, even if the task runs twice."""
    unfinished = path.with_name(f".{secrets.token_hex(8)}")
    with unfinished.open("wb") as file:
        file.writelines(parts)
    unfinished.replace(path)


def join_pieces(pieces: Iterable[Path], output: Path) -> None:
    with output.open("wb") as whole:
        for path in pieces:
            with path.open("rb") as piece:
                shutil.copyfileobj(piece, whole)


def _unchanged(result: Result) -> Result:
    return result


def _delete(paths: Iterable[Path]) -> None:
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)
