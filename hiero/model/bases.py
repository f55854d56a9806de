"""The bases that a process has open, which its projects share."""

import os
from dataclasses import dataclass

from hiero.model.base import Base
from hiero.model.files.folder import ModelFolder
from hiero.settings import DecodeOptions


@dataclass
class _Shared:
    base: Base
    users: int = 0


class Bases:
    def __init__(self) -> None:
        self._open: list[_Shared] = []

    def acquire(self, folder: ModelFolder, options: DecodeOptions, *, may_migrate: bool) -> Base:
        """Opens a base unless it is open. Its first user's options hold. `release` must follow."""
        place = os.path.realpath(folder.path)
        same = (one for one in self._open if os.path.realpath(one.base.folder.path) == place)
        if (shared := next(same, None)) is None:
            self._open.append(shared := _Shared(Base(folder, options, may_migrate=may_migrate)))
        shared.users += 1
        return shared.base

    def release(self, base: Base) -> None:
        [shared] = (one for one in self._open if one.base is base)
        shared.users -= 1
        if not shared.users:
            self._open.remove(shared)
            base.close()
