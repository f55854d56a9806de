"""An output file that appears only when it is whole, and that a later run can go on with."""

import fcntl
import json
import os
import shutil
import time
import zlib
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from hiero.corpus.streams import compressing
from hiero.errors import InputError, system_error
from hiero.files import copy_access, replace_atomically, sync

_SAVE_SECONDS = 1.0


class Checkpoint(NamedTuple):
    """How far a run has come. All of this is on disk."""

    replies: int = 0
    size: int = 0
    crc: int = 0
    lost_lines: int = 0


class OutputFile:
    """Writes `.NAME.unfinished`, and notes in `.NAME.progress` how much of it is on disk."""

    def __init__(self, path: Path, job: str | None) -> None:
        """`job` names the input and all that decides its replies. None cannot be gone on with."""
        self.path, self._job = path, job
        self._final = path.resolve()
        self._unfinished = self._final.with_name(f".{self._final.name}.unfinished")
        self._progress = self._final.with_name(f".{self._final.name}.progress")
        try:
            flags = os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW
            self._file = os.fdopen(os.open(self._unfinished, flags, 0o666), "r+b", buffering=0)
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{path}: another run is writing it") from None
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}") from None
        with suppress(FileNotFoundError):
            copy_access(self._final, self._unfinished)
        self.done = self._saved = self._read_checkpoint()
        self._file.seek(self._file.truncate(self.done.size))
        self._saved_at = time.monotonic()

    def write(self, reply: bytes, lost_lines: int, *, saves_now: bool) -> None:
        rest, done = memoryview(reply), self.done
        try:
            while rest:
                rest = rest[self._file.write(rest) :]
            crc = zlib.crc32(reply, done.crc)
            self.done = Checkpoint(done.replies + 1, done.size + len(reply), crc, lost_lines)
            if saves_now or time.monotonic() - self._saved_at > _SAVE_SECONDS:
                self._save()
        except OSError as error:
            raise system_error(error, self.path) from None

    def finish(self) -> None:
        """Gives the output its name, compressed if that name says so."""
        if compress := compressing(self._final):
            self._file.seek(0)
            with replace_atomically(self._final) as packed, compress(packed) as file:
                shutil.copyfileobj(self._file, file)
            self._unfinished.unlink()
        else:
            os.fsync(self._file.fileno())
            self._unfinished.replace(self._final)
        self._progress.unlink(missing_ok=True)
        sync(self._final.parent)
        self._file.close()

    def set_aside(self) -> bool:
        """Keeps what a later run can use, and returns whether there is any such thing."""
        with suppress(OSError):
            self._save()
        if not self._saved.replies:
            self._unfinished.unlink(missing_ok=True)
            self._progress.unlink(missing_ok=True)
        self._file.close()
        return bool(self._saved.replies)

    def _save(self) -> None:
        if self._job is None:
            return
        os.fsync(self._file.fileno())
        with replace_atomically(self._progress) as unfinished:
            unfinished.write_text(json.dumps([self._job, *self.done]), encoding="ascii")
        self._saved, self._saved_at = self.done, time.monotonic()

    def _read_checkpoint(self) -> Checkpoint:
        """The start, unless an earlier run of this job has left its output intact."""
        with suppress(OSError, ValueError, TypeError):
            job, *numbers = json.loads(self._progress.read_bytes())
            saved, crc = Checkpoint(*map(int, numbers)), 0
            left = saved.size
            while left > 0 and (chunk := self._file.read(min(left, 1 << 20))):
                left, crc = left - len(chunk), zlib.crc32(chunk, crc)
            if job is not None and (job, left, crc) == (self._job, 0, saved.crc):
                return saved
        return Checkpoint()
