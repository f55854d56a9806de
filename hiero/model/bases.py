"""The bases that a process has open, which its projects share."""

import os
from contextlib import ExitStack
from dataclasses import dataclass

from hiero.errors import ModelError
from hiero.model.base import Base
from hiero.model.files.base_link import base_folders, remedy
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import require_intact
from hiero.model.files.neural_link import read_attachment
from hiero.scorers.neural.attachment import Attachment
from hiero.settings import DecodeOptions
from hiero.store.store import Store


@dataclass
class _Shared:
    base: Base
    users: int = 0


class Bases:
    def __init__(self) -> None:
        self._open: list[_Shared] = []

    def acquire(
        self,
        folder: ModelFolder,
        options: DecodeOptions,
        *,
        may_migrate: bool,
        attachment: Attachment | None = None,
    ) -> Base:
        """Opens a base unless it is open. Its first user's options hold. `release` must follow.

        Projects share a base only if they attach the same neural model, or none.
        """
        place = os.path.realpath(folder.path)
        same = (
            one
            for one in self._open
            if os.path.realpath(one.base.folder.path) == place and one.base.attachment == attachment
        )
        if (shared := next(same, None)) is None:
            base = Base(folder, options, may_migrate=may_migrate, attachment=attachment)
            self._open.append(shared := _Shared(base))
        shared.users += 1
        return shared.base

    def acquire_for(self, project: ModelFolder, store: Store, options: DecodeOptions) -> Base:
        """The first of a project's possible bases that has its words. `store` is the project's."""
        require_intact(project, [project.confidence, project.search_limits], quickly=True)
        attachment = read_attachment(project)
        for folder in (folders := base_folders(project)):
            with ExitStack() as unless_fitting:
                base = self.acquire(folder, options, may_migrate=False, attachment=attachment)
                unless_fitting.callback(self.release, base)
                base.refresh()
                if base.tokenisation == store.tokenisation:
                    unless_fitting.pop_all()
                    return base
        raise changed_base(project, folders[0])

    def release(self, base: Base) -> None:
        [shared] = (one for one in self._open if one.base is base)
        shared.users -= 1
        if not shared.users:
            self._open.remove(shared)
            base.close()


def changed_base(project: ModelFolder, base: ModelFolder) -> ModelError:
    return ModelError(
        f"{project.path}: its base {base.path} has changed, and reads text as other words; "
        f"{remedy(project)}"
    )
