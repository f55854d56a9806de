"""The resident memory of a process and all its descendants."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Memory:
    """Bytes. A page that the processes share is counted once."""

    private: int = 0
    """What no file backs, so the kernel cannot drop it."""
    without_lm: int = 0
    """All that is resident, code and mapped tables too, but the language models' pages."""
    lm: int = 0

    def peak(self, other: "Memory") -> "Memory":
        return Memory(
            max(self.private, other.private),
            max(self.without_lm, other.without_lm),
            max(self.lm, other.lm),
        )


def resident_memory(root: psutil.Process, lm_paths: Collection[str]) -> Memory:
    private = 0
    mapped: dict[str, int] = {}
    # A process may end between being listed and being read.
    with suppress(psutil.Error):
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.Error):
                for region in process.memory_maps():
                    if region.path.startswith("["):
                        private += region.pss
                        continue
                    private += region.anonymous
                    pages = region.rss - region.anonymous
                    mapped[region.path] = max(mapped.get(region.path, 0), pages)
    lm = sum(size for path, size in mapped.items() if path in lm_paths)
    return Memory(private, private + sum(mapped.values()) - lm, lm)
