"""Steps of training that are kept when finished, so that an interrupted run can resume."""

import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from hiero.files import replace_atomically, sync
from hiero.model.files.folder import ModelFolder
from hiero.resources import release_memory

Counts = dict[str, float]


@dataclass(frozen=True)
class Stage:
    key: str
    """A hash of all the inputs that the stage's result depends on."""
    folder: Path
    counts: Counts

    @property
    def model(self) -> ModelFolder:
        """The stage's part of the model. Other files in `folder` are for later stages."""
        return ModelFolder(self.folder / "model")


class Stages:
    def __init__(self, folder: Path, report: Callable[[str], None]) -> None:
        self._folder = folder
        self._report = report

    def run(self, name: str, inputs: object, build: Callable[[Stage], None]) -> Stage:
        """Calls `build`, unless an earlier run finished with inputs of the same `repr`."""
        key = hashlib.sha256(ascii((version("hiero-mt"), name, inputs)).encode()).hexdigest()
        folder = self._folder / name.replace(" ", "-")
        counts = _finished_counts(folder, key)
        if counts is not None:
            self._report(f"Reusing the {name} of an interrupted run.")
            return Stage(key, folder, counts)
        self.discard(folder)
        stage = Stage(key, folder, {})
        try:
            stage.model.path.mkdir(parents=True)
            build(stage)
            _mark_finished(stage)
        except BaseException:
            self.discard(folder)
            raise
        release_memory()
        return stage

    @staticmethod
    def discard(folder: Path) -> None:
        (folder / "finished.json").unlink(missing_ok=True)
        if folder.exists():
            shutil.rmtree(folder)


def _file_sizes(folder: Path) -> dict[str, int]:
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != "finished.json")
    return {str(path.relative_to(folder)): path.stat().st_size for path in files}


def _mark_finished(stage: Stage) -> None:
    for path in stage.folder.rglob("*"):
        sync(path)
    record = {"key": stage.key, "files": _file_sizes(stage.folder), "counts": stage.counts}
    with replace_atomically(stage.folder / "finished.json") as unfinished:
        unfinished.write_text(json.dumps(record), encoding="utf-8")


def _finished_counts(folder: Path, key: str) -> Counts | None:
    try:
        record = json.loads((folder / "finished.json").read_text(encoding="utf-8"))
        if (record["key"], record["files"]) == (key, _file_sizes(folder)):
            return dict(record["counts"])
    except (OSError, ValueError, KeyError, TypeError):
        pass
    return None


def file_digest(path: Path) -> str:
    """A hash of the file. A pipe can be read only once, so it gets a random value instead."""
    if not path.is_file():
        return secrets.token_hex()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def assemble(stages: Iterable[Stage], model: Path) -> None:
    """Gathers the stages' parts of a model; a later stage's file replaces an earlier one's."""
    for stage in stages:
        shutil.copytree(stage.model.path, model, copy_function=_link, dirs_exist_ok=True)


def _link(source: str, target: str) -> None:
    Path(target).unlink(missing_ok=True)
    try:
        os.link(source, target)
    except OSError:  # Some file systems have no hard links.
        shutil.copyfile(source, target)
