"""Running a command and measuring what it used."""

import os
import resource
import shlex
import statistics
import subprocess
import sysconfig
import tempfile
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial, reduce
from pathlib import Path

import psutil

from hiero.errors import HieroError
from hiero.tools.benchmarks.harness.memory import Memory, high_water_mark, resident_memory

HIERO = str(Path(sysconfig.get_path("scripts")) / "hiero")
NO_INPUT = Path(os.devnull)
_SAMPLE_SECONDS = 0.02
_WAITS_PER_SAMPLE = 10
"""The pause between samples of memory, in units of one sample's cost. It bounds their CPU use."""
_PEAK_TOLERANCE = 1.05
"""Peaks within this factor count as the same peak, since the kernel counts pages approximately."""


@dataclass(frozen=True)
class Run:
    output: str
    cpu_seconds: float
    """User and system time, of the process and every descendant that it waited for."""
    wall_seconds: float
    memory: Memory
    """The peak over the samples taken while the command ran, and over each process's VmHWM."""
    own_cpu_seconds: float = 0
    """The part of the CPU time that the first process used itself, as last sampled."""
    messages: str = ""
    """What it wrote to stderr."""


def run(
    command: Sequence[str],
    stdin: Path = NO_INPUT,
    lms: Iterable[Path] = (),
    private_limit: int | None = None,
    stdout: Path | None = None,
) -> Run:
    """Runs a command to its end, and measures it. `lms` are the language models that it maps.

    Past `private_limit` bytes of writable private mappings, a process's allocations fail. Output
    that is too large to hold can go to the file `stdout`, and is left out of the result.
    """
    lm_paths = {str(path.resolve()) for path in lms}
    limit = None
    if private_limit is not None:
        limit = partial(resource.setrlimit, resource.RLIMIT_DATA, (private_limit, private_limit))
    with (
        stdin.open("rb") as source,
        stdout.open("wb") if stdout else tempfile.TemporaryFile() as output,
        tempfile.TemporaryFile() as messages,
    ):
        started = time.perf_counter()
        with subprocess.Popen(
            command, stdin=source, stdout=output, stderr=messages, preexec_fn=limit
        ) as process:
            cpu_seconds, own_seconds, memory = _watch(process, lm_paths)
        wall_seconds = time.perf_counter() - started
        messages.seek(0)
        log = messages.read().decode(errors="replace")
        if process.returncode:
            last = log.strip().rpartition("\n")[2]
            raise HieroError(
                f"{shlex.join(command)} ended with status {process.returncode}: {last}"
            )
        output.seek(0)
        text = "" if stdout else output.read().decode(errors="replace")
        return Run(text, cpu_seconds, wall_seconds, memory, own_seconds, log)


def median(runs: Sequence[Run]) -> Run:
    """The median times, the highest memory, and the first output."""
    return Run(
        runs[0].output,
        statistics.median(one.cpu_seconds for one in runs),
        statistics.median(one.wall_seconds for one in runs),
        reduce(Memory.peak, (one.memory for one in runs)),
    )


def _watch(process: subprocess.Popen[bytes], lm_paths: set[str]) -> tuple[float, float, Memory]:
    """Samples the process until it ends. Returns all CPU seconds, its own, and the peak memory."""
    watched = psutil.Process(process.pid)
    memory, own_seconds = Memory(), 0.0
    while True:
        pid, status, usage = os.wait4(process.pid, os.WNOHANG)
        if pid:
            process.returncode = os.waitstatus_to_exitcode(status)
            # ru_maxrss is the exact peak, unless it only shows what the child inherited from us.
            highest = usage.ru_maxrss << 10
            if highest > _PEAK_TOLERANCE * high_water_mark(os.getpid()):
                memory = memory.peak(Memory(highest))
            return usage.ru_utime + usage.ru_stime, own_seconds, memory
        started = time.process_time()
        with suppress(psutil.Error):
            own_seconds = sum(watched.cpu_times()[:2])
        memory = memory.peak(resident_memory(watched, lm_paths))
        time.sleep(max(_SAMPLE_SECONDS, _WAITS_PER_SAMPLE * (time.process_time() - started)))
