"""What a long job may use, and what the machine allows."""

from __future__ import annotations

import gc
import math
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from hiero.processes import WorkerPool

_ROOT = Path("/")

Progress = Callable[[str, int, int], None]
"""Called with a stage's name, the steps done, and the total steps (zero when unknown).

Stages that overlap report from different threads."""
END_OF_STAGE = "", 0, 0
"""The progress that says that a thread's stage is over, though no other has begun."""
WORKER_BYTES = 224 << 20
"""The most memory that a worker's process and its task take."""


def ignore_progress(stage: str, done: int, total: int) -> None:
    """The `Progress` of a job that nobody watches."""


@dataclass(frozen=True)
class Resources:
    """The limits of a long job. None of them changes a grammar or a language model."""

    memory: int = 1 << 30
    """Bytes, for all processes together."""
    workers: int = 1
    temp_dir: Path | None = None
    """Where temporary folders are made; the system's place by default."""
    executor: Executor | None = None
    """Runs the heavy tasks elsewhere. Its workers must see `temp_dir`."""
    progress: Progress = ignore_progress
    processes: WorkerPool | None = None
    """The workers that all stages of a job share. Without them, each stage starts its own."""
    resume_dir: Path | None = None
    """Where a stage saves its progress, if an interrupted run is to go on from there."""


def usable_cores(root: Path = _ROOT) -> int:
    """The cores that this process may run on, or its container's quota if that is less."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    counts = [cores or 1]
    for group in _control_groups("cpu", root):
        match _numbers(group, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"):
            case [quota, period]:
                counts.append(math.ceil(quota / period))
    return min(counts)


def container_memory(root: Path = _ROOT) -> int | None:
    """The bytes that this process's container or service may hold, if they are limited."""
    limits = [
        limit
        for group in _control_groups("memory", root)
        for limit in _numbers(group, "memory.max", "memory.high", "memory.limit_in_bytes")
        if limit < machine_memory()
    ]
    return min(limits, default=None)


def machine_memory() -> int:
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def release_memory() -> None:
    """Gives back to the system what a finished stage has freed."""
    import ctypes  # Imported here, since translating does not need it.

    gc.collect()
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):  # glibc keeps freed pages.
        trim(0)


def _control_groups(controller: str, root: Path) -> Iterator[Path]:
    """The folders of this process's control group and its ancestors, in cgroups v1 or v2."""
    for line in _read(root / "proc/self/cgroup").splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            mount = root / "sys/fs/cgroup" / (controllers and controller)
            group = Path(name.lstrip("/"))
            yield from (mount / folder for folder in (group, *group.parents))


def _numbers(folder: Path, *names: str) -> list[int]:
    """The numbers in these files, less `max` and -1, which mean no limit."""
    return [int(word) for name in names for word in _read(folder / name).split() if word.isdigit()]


def _read(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""
