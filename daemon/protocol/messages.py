"""A daemon's stderr, which drops what does not fit, so that no client can stall the daemon."""

import contextlib
import io
import os
import select
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_STDERR = 2


def log(message: str) -> None:
    sys.stderr.write(f"{message}\n")


def never_wait_for_stderr() -> None:
    """From now on this holds for all that Python writes there, libraries' warnings included."""
    sys.stderr = io.TextIOWrapper(
        io.BufferedWriter(_Dropping()), "utf-8", "backslashreplace", line_buffering=True
    )


class _Dropping(io.RawIOBase):
    """Stderr stays in blocking mode, since other processes share that setting."""

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return _STDERR

    def write(self, data: "ReadableBuffer") -> int:
        message = bytes(data)
        with contextlib.suppress(OSError):
            # A pipe that is ready has room for this much.
            if select.select([], [_STDERR], [], 0)[1]:
                is_long = len(message) > select.PIPE_BUF
                os.write(_STDERR, message[: select.PIPE_BUF - 1] + b"\n" if is_long else message)
        return len(message)
