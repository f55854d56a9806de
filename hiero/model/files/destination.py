"""Putting a finished model in its place, without harm to what was there."""

import os
from pathlib import Path

from hiero.errors import InputError
from hiero.files import sync
from hiero.model.files.folder import ModelFolder


def check_destination(model: Path, force: bool) -> None:
    """A model may take a free name, an empty folder's, or with `force` another model's."""
    if not model.exists():
        return
    if not model.is_dir():
        raise InputError(f"{model}: is a file, but a model is a folder; choose another name")
    if ModelFolder(model).grammar.is_file():
        if not force:
            raise InputError(f"{model}: there is a model here already; --force replaces it")
    elif any(model.iterdir()):
        raise InputError(
            f"{model}: exists and is not a model, so not even --force replaces it; "
            "choose a new or empty folder"
        )
    if os.path.ismount(model.resolve()) or Path.cwd().is_relative_to(model.resolve()):
        raise InputError(
            f"{model}: the working folder or a mount point cannot be replaced; "
            "name a folder inside it"
        )
    if not os.access(model, os.W_OK):
        raise InputError(f"{model}: the folder is read-only")


def publish(built: Path, model: Path, replaced: Path) -> None:
    """Renames `built` to `model`, durably. What was there is left at `replaced`."""
    for path in (*built.rglob("*"), built):
        sync(path)
    if model.exists():
        built.chmod(model.stat().st_mode)
        model.rename(replaced)
    try:
        built.rename(model)
    finally:
        recover(model, replaced)
    sync(model.parent)


def recover(model: Path, replaced: Path) -> None:
    """Finishes or undoes a `publish`, wherever it stopped.

    Files that a user kept in the old model's folder move to the new one.
    """
    if not replaced.exists():
        return
    if not model.exists():
        replaced.rename(model)
        return
    for path in replaced.iterdir():
        if not _is_part_of_model(path) and not (model / path.name).exists():
            path.rename(model / path.name)


def _is_part_of_model(path: Path) -> bool:
    folder = ModelFolder(path.parent)
    return path in folder.parts or folder.is_transient(path)
