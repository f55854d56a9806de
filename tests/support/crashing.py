"""A model that is open in another process, which can be killed, paused or denied write access."""

import ctypes
import multiprocessing
import os
import random
from pathlib import Path

from commands import PATIENCE

from hiero import HieroError, Model
from hiero.pipelines.checking import check
from hiero.resources import ignore_progress

_processes = multiprocessing.get_context("forkserver")
_processes.set_forkserver_preload(["hiero.model.model", "hiero.model.updating", "pytest"])


def teach(model, *words: str) -> None:
    for word in words:
        model.learn(word, word.upper(), alignment="0-0")


def taught_words(path: Path) -> list[str]:
    """Checks the model as `hiero check` does, and returns the words that `teach` has added."""
    with Model(path) as model:
        check(model.project, ignore_progress)
        return [pair.source[0] for pair in model.base.pairs() if len(pair.source) == 1]


def fill_log(model, name: str) -> None:
    """Grows the write-ahead log by over half a megabyte, by teaching a long random word."""
    model.learn(f"{name} .", random.Random(name).randbytes(75_000).hex(), alignment="0-0")


def obey_permissions() -> None:
    """Makes root obey file permissions, in this process and in the programs that it starts."""
    if os.geteuid() != 0:
        return
    libc, drop_from_bounding_set = ctypes.CDLL(None), 24  # prctl(2), capset(2), capabilities(7)
    header, no_capabilities = (ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()
    failed = [libc.prctl(drop_from_bounding_set, capability) for capability in range(4)]
    if any(failed) or libc.capset(header, no_capabilities):
        raise PermissionError("root cannot be made to obey permissions here")


class Remote:
    """A `Model` in another process. `prepare` runs in that process before the model is opened."""

    def __init__(self, path: Path, prepare=None) -> None:
        self._connection, theirs = _processes.Pipe()
        self._process = _processes.Process(target=_serve, args=(theirs, path, prepare), daemon=True)
        with theirs:
            self._process.start()
        self._receive()

    def __enter__(self):
        return self

    def __exit__(self, *_) -> None:
        self.kill()

    def __getattr__(self, name: str):
        def call(*args, **options):
            self._connection.send((name, args, options))
            return self._receive()

        return call

    def kill(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()

    def _receive(self):
        assert self._connection.poll(PATIENCE)
        if isinstance(result := self._connection.recv(), HieroError):
            raise result
        return result


class _Served(Model):
    """A `Model` that can also be held in the middle of a read transaction."""

    def pause_in_a_read(self) -> None:
        self._paused = self.base.pairs()
        next(self._paused)

    def finish_the_read(self) -> int:
        """Ends the paused read, and returns the number of pairs in its snapshot."""
        return 1 + len(list(self._paused))


def _serve(connection, path: Path, prepare) -> None:
    if prepare:
        prepare()
    try:
        model = _Served(path)
    except HieroError as error:
        return connection.send(error)
    result = None
    while True:
        connection.send(result)
        name, args, options = connection.recv()
        try:
            result = getattr(model, name)(*args, **options)
        except HieroError as error:
            result = error
