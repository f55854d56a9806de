"""The resident memory of a process and all its descendants."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path

import psutil

from hiero.model.files.folder import ModelFolder

MEMORY_COLUMNS = ("Peak MB", "Private MB", "Mapped LM MB")


@dataclass(frozen=True)
class Memory:
    """The memory of a tree of processes, in bytes. A page that they share is counted once."""

    resident: int = 0
    """All resident memory, mapped pages included. It is at least any one process's VmHWM."""
    private: int = 0
    """The memory that no file backs, which the kernel therefore cannot drop."""
    lm: int = 0
    """The resident pages of mapped language models."""

    def peak(self, other: "Memory") -> "Memory":
        return Memory(*map(max, astuple(self), astuple(other)))

    def megabytes(self) -> list[str]:
        """The table's cells for `MEMORY_COLUMNS`."""
        return [f"{size / 1e6:,.0f}" for size in astuple(self)]


def language_models(model: Path) -> list[Path]:
    return ModelFolder(model).language_models


def high_water_mark(pid: int) -> int:
    """A process's peak in bytes, as the kernel records it (VmHWM), or zero if it has ended."""
    with suppress(OSError):
        if found := re.search(rb"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_bytes()):
            return int(found[1]) << 10
    return 0


def resident_memory(root: psutil.Process, lm_paths: Collection[str]) -> Memory:
    private = highest = 0
    mapped: dict[str, int] = {}
    # A process may end between being listed and being read.
    with suppress(psutil.Error):
        for process in (root, *root.children(recursive=True)):
            highest = max(highest, high_water_mark(process.pid))
            with suppress(psutil.Error):
                for region in process.memory_maps():
                    if region.path.startswith("["):
                        private += region.pss
                        continue
                    private += region.anonymous
                    pages = region.rss - region.anonymous
                    mapped[region.path] = max(mapped.get(region.path, 0), pages)
    lm = sum(size for path, size in mapped.items() if path in lm_paths)
    return Memory(max(private + sum(mapped.values()), highest), private, lm)
