"""The Python side of faults.cpp."""

import ctypes
import enum
import os
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path


class Kind(enum.IntEnum):
    NONE = 1
    KILL = 2
    FULL_DISK = 3
    FAILED_CALL = 4
    TIMED_KILL = 5


@dataclass(frozen=True)
class Fault:
    kind: Kind = Kind.NONE
    at: float = 0
    """The number of a call, or for a timed kill seconds of CPU time."""

    def arm(self) -> None:
        if self.kind == Kind.TIMED_KILL:
            signal.setitimer(signal.ITIMER_PROF, self.at)  # Unhandled, it ends the process at once.
        else:
            ctypes.CDLL(None).arm(self.kind, ctypes.c_long(int(self.at)))


NO_FAULT = Fault()


def disarm() -> str:
    """A letter for each call: Write, Sync, Truncate, Rename, Unlink, Mkdir or Lock."""
    signal.setitimer(signal.ITIMER_PROF, 0)
    function = ctypes.CDLL(None).disarm
    function.restype = ctypes.c_char_p
    return function().decode()


def preload() -> None:
    """Runs this program again with the library in place, unless it is."""
    if hasattr(ctypes.CDLL(None), "disarm"):
        return
    with tempfile.TemporaryDirectory(prefix="hiero-soak-") as folder:
        library, source = Path(folder, "faults.so"), Path(__file__).with_suffix(".cpp")
        subprocess.run(["c++", "-O1", "-shared", "-fPIC", "-o", library, source], check=True)
        settings = {"LD_PRELOAD": str(library), "TMPDIR": folder, "OPENBLAS_NUM_THREADS": "1"}
        status = subprocess.run([sys.executable, *sys.orig_argv[1:]], env=os.environ | settings)
    sys.exit(status.returncode)
