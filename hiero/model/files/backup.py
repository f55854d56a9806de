"""Copying a model as it is at one moment, while others translate and update it."""

import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from hiero.errors import HieroError, InputError
from hiero.files import Stamp, copy_access, stamp
from hiero.model.files.folder import ModelFolder
from hiero.model.files.staging import staged_model
from hiero.store.store import Store

_ATTEMPTS = 20


def back_up(
    folder: ModelFolder, current_store: Callable[[], Store], path: Path, force: bool
) -> None:
    """Copies the model in `folder`. Nothing appears at `path` until all of it is on disk.

    `current_store` gives the model's open store, which changes if its grammar is replaced.
    """
    here = folder.path.resolve()
    check_apart(here, path)
    with staged_model(path, force, None) as staging:
        staging.model.chmod(0o700)  # It is private until the permissions are copied.
        _copy(folder, current_store, ModelFolder(staging.model))
        for copied in (*staging.model.rglob("*"), staging.model):
            with suppress(FileNotFoundError):
                copy_access(here / copied.relative_to(staging.model), copied)


def check_apart(model: Path, copy: Path) -> None:
    here, there = model.resolve(), copy.resolve()
    if there.is_relative_to(here) or here.is_relative_to(there):
        raise InputError(f"{copy}: a copy must lie apart from the model, not in or around it")


def _copy(folder: ModelFolder, current_store: Callable[[], Store], copy: ModelFolder) -> None:
    """Copies the other files and then the grammar, and starts again if any changed in between."""
    copied: dict[Path, Stamp] = {}
    for _ in range(_ATTEMPTS):
        found = _other_files(folder)
        for name in copied.keys() - found.keys():
            (copy.path / name).unlink(missing_ok=True)
        for name in (name for name in found if found[name] != copied.get(name)):
            (copy.path / name).parent.mkdir(parents=True, exist_ok=True)
            with suppress(FileNotFoundError):
                shutil.copyfile(folder.path / name, copy.path / name)
        copied, store = found, current_store()
        with store.reading():
            if _other_files(folder) == copied and store.database.is_current():
                store.database.copy_to(copy.grammar)
                if store.database.is_current():  # The grammar was not replaced meanwhile.
                    return
                copy.grammar.unlink()
    raise HieroError(f"{folder.path}: its files keep changing; try again")


def _other_files(folder: ModelFolder) -> dict[Path, Stamp]:
    """The stamps of all files but the grammar. Symbolic links are followed."""
    found = {}
    for parent, folders, names in os.walk(folder.path, onerror=_fail, followlinks=True):
        here = Path(parent).resolve()
        folders[:] = (
            name
            for name in folders
            if name != "lost+found" and not here.is_relative_to((here / name).resolve())
        )
        for path in (Path(parent, name) for name in names):
            if path != folder.grammar and not folder.is_transient(path) and path.is_file():
                found[path.relative_to(folder.path)] = stamp(path)
    return found


def _fail(error: OSError) -> None:
    if not isinstance(error, FileNotFoundError):
        raise error
