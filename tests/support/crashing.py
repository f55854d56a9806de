"""Writes to a model in a child process that is killed, or that runs out of disk."""

import functools
import multiprocessing
import os
import resource
import signal
import sqlite3
import sys
from pathlib import Path

from commands import PATIENCE

from hiero.corpus.reading import CorpusFiles, read_pairs
from hiero.errors import HieroError
from hiero.resources import Resources, ignore_progress
from hiero.store import updating
from hiero.store.checking import check
from hiero.store.compaction import compact
from hiero.store.model import Model
from hiero.tools.example import Example

_FILES = CorpusFiles(Example.source, (Example.target,), (Example.alignments,))
PAIRS = sorted(read_pairs(_FILES), key=lambda pair: len(pair.source))
TRAINED, UPDATED, NEW = PAIRS[:36:3], PAIRS[1:13:3], PAIRS[2:20:3]
"""What the `small_model` fixture was trained on, was then updated with, and has not seen."""

_STEPS_A_MOMENT = 500
_processes = multiprocessing.get_context("forkserver")
_processes.set_forkserver_preload(["alembic.command", "hiero.store.compaction", "pytest"])

WRITES = {
    "learn": lambda model: model.learn(NEW[0].source, "taught words", alignment="0-0 1-1"),
    "forget": lambda model: model.forget(TRAINED[0].source, TRAINED[0].targets[0]),
    "update": lambda model: updating.add_pairs(model, NEW),
    "remove": lambda model: updating.remove_pairs(model, TRAINED[:3] + UPDATED[:2]),
    "compact": lambda model: compact(model, Resources(temp_dir=model.folder.path.parent)),
    "compact-lm": lambda model: compact(
        model, Resources(temp_dir=model.folder.path.parent), lm=True
    ),
    "open": lambda model: None,
}


def checked_contents(path: Path) -> tuple:
    """All that a write may change, once `hiero check` has passed."""
    with Model(path) as model:
        check(model, ignore_progress)
        translations = [model.translate(pair.source) for pair in (TRAINED[0], UPDATED[0], NEW[0])]
        return list(model.rules()), list(model.pairs()), translations


def write(path: Path, name: str) -> None:
    with Model(path) as model:
        WRITES[name](model)


def moments_of(path: Path, name: str) -> list[str]:
    """Writes, and names each moment at which `write_until_killed` could have stopped it."""
    status, moments = _in_child(_write_counting_moments, path, name, None)
    assert status == 0
    return moments


def write_until_killed(path: Path, name: str, moment: int) -> None:
    status, _ = _in_child(_write_counting_moments, path, name, moment)
    assert status == -signal.SIGKILL


def write_with_file_limit(path: Path, name: str, size: int, fatal: bool) -> str:
    """Gives "done", "killed" or "refused". If `fatal`, it dies inside the failing write."""
    status, outcome = _in_child(_write_with_file_limit, path, name, size, fatal)
    assert status in (0, -signal.SIGXFSZ)
    return outcome if status == 0 else "killed"


def _in_child(function, *args) -> tuple[int, object]:
    results, sender = _processes.Pipe(duplex=False)
    process = _processes.Process(target=_send_result, args=(sender, function, *args), daemon=True)
    with results:
        with sender:
            process.start()
        assert results.poll(PATIENCE)
        try:
            result = results.recv()
        except EOFError:
            result = None
    process.join(PATIENCE)
    return process.exitcode, result


def _send_result(sender, function, *args) -> None:
    sender.send(function(*args))


def _write_counting_moments(path: Path, name: str, last: int | None) -> list[str]:
    """A moment comes before each SQL statement, within long ones, and before each rename."""
    moments = []

    def moment(label: str) -> None:
        if len(moments) == last:
            os.kill(os.getpid(), signal.SIGKILL)
        moments.append(label.lstrip().partition(" ")[0])

    def connect(*args, connect=sqlite3.connect, **options) -> sqlite3.Connection:
        connection = connect(*args, **options)
        connection.set_trace_callback(moment)
        connection.set_progress_handler(functools.partial(moment, "step"), _STEPS_A_MOMENT)
        return connection

    def audit(event: str, args: tuple) -> None:
        if event == "os.rename" and Path(args[1]).parent == path:
            moment("rename")

    sqlite3.connect = connect
    sys.addaudithook(audit)
    with Model(path) as model:
        WRITES[name](model)
        moment("acknowledged")
    return moments


def _write_with_file_limit(path: Path, name: str, size: int, fatal: bool) -> str:
    sys.dont_write_bytecode = True
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL if fatal else signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    try:
        write(path, name)
    except (HieroError, OSError):  # What the command gives as one line.
        return "refused"
    return "done"
