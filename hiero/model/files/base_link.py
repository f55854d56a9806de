"""`base.json`, by which a project finds its base. Reading it opens no model."""

import json
import os
from collections.abc import Sequence
from pathlib import Path

from hiero.checksums import replace_recorded
from hiero.errors import InputError, ModelError
from hiero.model.files.folder import ModelFolder


def places_of(project: Path, base: Path) -> list[str]:
    """The base's path from the project and its full path, so that either folder can be moved."""
    # A base that is a symbolic link stays one, so that the link can be turned to a newer base.
    whole = base.parent.resolve() / base.name if base.is_symlink() else base.resolve()
    return [os.path.relpath(whole, project.resolve()), str(whole)]


def check_base(project: Path, base: Path) -> None:
    here, there = project.resolve(), base.resolve()
    if there.is_relative_to(here) or here.is_relative_to(there):
        raise InputError(f"{project}: a project must lie apart from its base, not in or around it")
    if ModelFolder(base).is_project:
        raise InputError(f"{base}: is a project itself; give the model that it was made over")


def write_places(folder: ModelFolder, places: Sequence[str]) -> None:
    with replace_recorded(folder.base_link) as unfinished:
        unfinished.write_text(json.dumps({"places": places}) + "\n", encoding="ascii")


def checked_places(places: object) -> list[str]:
    """Raises `ValueError` unless this is what `places_of` could give."""
    if not (places and isinstance(places, list) and all(map(_is_path, places))):
        raise ValueError
    return places


def read_places(folder: ModelFolder) -> list[str]:
    try:
        return checked_places(json.loads(folder.base_link.read_bytes())["places"])
    except OSError as error:
        raise ModelError(f"{folder.base_link}: {error.strerror}; {remedy(folder)}") from None
    except (ValueError, LookupError, TypeError, RecursionError):
        raise ModelError(f"{folder.base_link}: is damaged; {remedy(folder)}") from None


def base_folders(folder: ModelFolder) -> list[ModelFolder]:
    """The models at the places where a project's base may be, the likeliest first.

    The last place is beside the project, under the base's own name.
    """
    places = read_places(folder)
    here, beside = folder.path.resolve(), f"../{Path(places[-1]).name}"
    paths = dict.fromkeys(os.path.normpath(here / place) for place in (*places, beside))
    found = [one for one in map(ModelFolder, paths) if one.grammar.is_file() and not one.is_project]
    if not found:
        raise ModelError(f"{folder.path}: its base {places[-1]} is missing; {remedy(folder)}")
    return found


def base_folder(folder: ModelFolder) -> ModelFolder:
    """The folder of what a model translates with: its likeliest base, or else itself."""
    return base_folders(folder)[0] if folder.is_project else folder


def remedy(folder: ModelFolder) -> str:
    return f"`hiero update {folder.path} --base BASE` moves the project to a base"


def _is_path(place: object) -> bool:
    return isinstance(place, str) and "\0" not in place
