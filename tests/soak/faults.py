"""Injects faults into file system calls, through the preloaded library faults.cpp."""

import ctypes
import enum
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from soak.power import Disk


class Kind(enum.IntEnum):
    """What a fault does. The values up to `POWER_CUT` are those of `Fault` in faults.cpp."""

    NONE = 1
    KILL = 2
    FULL_DISK = 3
    FAILED_CALL = 4
    POWER_CUT = 5
    TIMED_KILL = 6


@dataclass(frozen=True)
class Fault:
    kind: Kind = Kind.NONE
    at: float = 0
    """The index of the call that suffers the fault, or for a timed kill the CPU seconds to wait."""

    def arm(self) -> None:
        if self.kind == Kind.TIMED_KILL:
            signal.setitimer(signal.ITIMER_PROF, self.at)  # An unhandled SIGPROF ends the process.
        else:
            ctypes.CDLL(None).arm(self.kind, ctypes.c_long(int(self.at)))


NO_FAULT = Fault()


def disarm() -> str:
    """Turns faults off, and returns a letter for each call that was made since `Fault.arm`.

    The letters stand for Write, Sync, Truncate, Rename, Unlink, Mkdir and Lock. A letter is in
    lower case if the call before it was of the same kind and on the same file.
    """
    signal.setitimer(signal.ITIMER_PROF, 0)
    function = ctypes.CDLL(None).disarm
    function.restype = ctypes.c_char_p
    return function().decode()


@contextmanager
def power_cut(disk: Disk, at: int) -> Iterator[None]:
    """Cuts the power at the call with this index, or else when the block ends."""
    event = ctypes.CFUNCTYPE(None, ctypes.c_int)(
        lambda descriptor: disk.cut_power() if descriptor < 0 else disk.flushed(descriptor)
    )
    ctypes.CDLL(None).on_power_event(event)
    Fault(Kind.POWER_CUT, at).arm()
    yield
    disarm()
    disk.cut_power()


def preload() -> None:
    """Builds the library and runs this program again with it preloaded, unless it already is."""
    if hasattr(ctypes.CDLL(None), "disarm"):
        return
    with tempfile.TemporaryDirectory(prefix="hiero-soak-") as folder:
        library, source = Path(folder, "faults.so"), Path(__file__).with_suffix(".cpp")
        subprocess.run(["c++", "-O1", "-shared", "-fPIC", "-o", library, source], check=True)
        settings = {"LD_PRELOAD": str(library), "TMPDIR": folder, "OPENBLAS_NUM_THREADS": "1"}
        status = subprocess.run([sys.executable, *sys.orig_argv[1:]], env=os.environ | settings)
    sys.exit(status.returncode)
