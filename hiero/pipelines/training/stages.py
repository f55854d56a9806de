"""Steps of training that are kept, finished or not, so that an interrupted run can resume."""

import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path

from hiero.errors import InputError
from hiero.files import replace_atomically, sync
from hiero.model.files.folder import ModelFolder
from hiero.model.files.staging import Staging
from hiero.resources import Resources, release_memory

Counts = dict[str, float]
_MARKS = "finished.json", "begun"


@dataclass(frozen=True)
class Stage:
    key: str
    """A hash of all the inputs that the stage's result depends on."""
    folder: Path
    counts: Counts
    resources: Resources
    """These say where the stage's work saves its progress."""

    @property
    def model(self) -> ModelFolder:
        """The stage's part of the model. Other files in `folder` are for later stages."""
        return ModelFolder(self.folder / "model")

    def sync(self) -> None:
        for path in self.folder.rglob("*"):
            sync(path)


class Stages:
    def __init__(self, staging: Staging, report: Callable[[str], None]) -> None:
        self._staging = staging
        self._report = report

    def run(
        self, name: str, inputs: object, build: Callable[[Stage], None], resources: Resources
    ) -> Stage:
        """Calls `build`, unless an earlier run finished with inputs of the same `repr`.

        If such a run only began, `build` finds the folder as it was left, with the saved progress.
        """
        key = hashlib.sha256(ascii((version("hiero-mt"), name, inputs)).encode()).hexdigest()
        folder, work = (
            parent / name.replace(" ", "-") for parent in (self._staging.kept, self._staging.work)
        )
        resources = replace(resources, resume_dir=work)
        counts = _finished_counts(folder, key)
        if counts is not None:
            self._report(f"Reusing the {name} of an interrupted run.")
            return Stage(key, folder, counts, resources)
        stage = Stage(key, folder, {}, resources)
        if _begin(stage, work):
            self._report(f"Resuming the {name} of an interrupted run.")
        try:
            build(stage)
            _mark_finished(stage)
        except BaseException as error:
            if isinstance(error, InputError) or not _has_files(work):
                _discard(folder, work)
            raise
        shutil.rmtree(work)
        release_memory()
        return stage


def _begin(stage: Stage, work: Path) -> bool:
    """Makes the stage's folders ready, and returns whether they hold an earlier run's progress."""
    # The memory sets the sizes of tasks, so the tasks of another run would not fit in.
    mark, marker = ascii((stage.key, work, stage.resources.memory)).encode(), stage.folder / "begun"
    if marker.is_file() and marker.read_bytes() == mark and _has_files(work):
        for path in stage.folder.rglob(".unfinished-*"):
            path.unlink()
        return True
    _discard(stage.folder, work)
    stage.model.path.mkdir(parents=True)
    work.mkdir()
    marker.write_bytes(mark)
    sync(marker)
    return False


def _has_files(folder: Path) -> bool:
    return any(path.is_file() and path.stat().st_size for path in folder.rglob("*"))


def _discard(folder: Path, work: Path) -> None:
    for name in _MARKS:
        (folder / name).unlink(missing_ok=True)
    for path in filter(Path.exists, (folder, work)):
        shutil.rmtree(path)


def _file_sizes(folder: Path) -> dict[str, int]:
    files = (path for path in folder.rglob("*") if path.is_file() and path.name not in _MARKS)
    return {str(path.relative_to(folder)): path.stat().st_size for path in files}


def _mark_finished(stage: Stage) -> None:
    stage.sync()
    record = {"key": stage.key, "files": _file_sizes(stage.folder), "counts": stage.counts}
    with replace_atomically(stage.folder / "finished.json") as unfinished:
        unfinished.write_text(json.dumps(record), encoding="utf-8")
    (stage.folder / "begun").unlink()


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
