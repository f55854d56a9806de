"""Divides one budget of memory among the daemon's processes and models."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from hiero.daemon.protocol.models import Models
from hiero.errors import ModelError
from hiero.model.files.memory import distinct_bases, share
from hiero.resources import container_memory, machine_memory
from hiero.settings import DecodeOptions

FRONT_END_BYTES = 24 << 20
"""The memory of a front end that only passes lines on, besides code shared with workers."""
WEB_FRONT_END_BYTES = 39 << 20
"""The memory of a front end that runs the HTTP server, besides the files that it is parsing."""
_FILE_ROOMS = tuple(megabytes << 20 for megabytes in (400, 200, 100, 50, 25))
"""The shares that uploaded files may get. The least is always set aside."""
_LEAST_SHARED_CACHE = 16 << 20
"""Each worker gets at least this many bytes when workers divide the default cache size."""


@dataclass(frozen=True)
class Allotment:
    """How a `Budget` was divided: the processes to start, and the memory of each."""

    models: Models
    """Each model's options, which hold one worker's share of the memory and the cache."""
    workers: int
    has_updater: bool
    """Whether updates get a process of their own."""


@dataclass(frozen=True)
class Budget:
    """The models to serve, and the limits that the user has set on their memory."""

    paths: Sequence[Path]
    beam: int
    cache: int | None
    """Bytes of cache for each worker. If None, the workers divide the default size among them."""
    memory: int | None
    """Bytes for all processes together. If None, a container's limit is kept to where possible."""
    takes_updates: bool = False

    def divide(self, workers: int = 1, front_end: int = 0) -> Allotment:
        """Divides the memory among `workers`, after `front_end` bytes for the front end.

        If `front_end` is zero, the one worker is this process. Raises `ModelError` if `memory` is
        set and is too little.
        """
        total = container_memory() if self.memory is None else self.memory
        has_updater = self.takes_updates and front_end > 0
        shares: Sequence[int | None] = [None] * len(self.paths)
        if total is not None:
            has_updater = has_updater and self._fits(total, workers + 1, front_end)
            shares = self._share(total, workers + has_updater, front_end, self.memory is not None)
        bases = len(set(distinct_bases(self.paths)))
        shared_cache = max(DecodeOptions.cache_bytes // workers, _LEAST_SHARED_CACHE)
        cache = (shared_cache if self.cache is None else self.cache) // bases
        models = {
            path: DecodeOptions(beam=self.beam, cache_bytes=cache, memory=memory)
            for path, memory in zip(self.paths, shares, strict=True)
        }
        return Allotment(models, workers, has_updater)

    def file_room(self, workers: int) -> int:
        """The bytes for the files that HTTP clients upload: at most a third of what is spare."""
        least, processes = _FILE_ROOMS[-1], workers + self.takes_updates
        for room in _FILE_ROOMS:
            front_end = WEB_FRONT_END_BYTES + least + 3 * (room - least)
            if self.memory and self._fits(self.memory, processes, front_end):
                return room
        return least

    def affordable(self, workers: int, front_end: int) -> int:
        """The most workers, from 1 to `workers`, that fit beside a front end of that many bytes."""
        total = self.memory or container_memory() or machine_memory() // 2
        return next((n for n in range(workers, 1, -1) if self._fits(total, n, front_end)), 1)

    def _fits(self, total: int, processes: int, front_end: int) -> bool:
        try:
            self._share(total, processes, front_end, strict=True)
        except ModelError:
            return False
        return True

    def _share(self, total: int, processes: int, front_end: int, strict: bool) -> list[int]:
        """One process's bytes for each model. If `strict`, too small a `total` is an error."""
        return share(
            total, self.paths, workers=processes, front_end=front_end, beam=self.beam, strict=strict
        )
