"""Builds a model in a hidden folder beside its destination, and then moves it into place."""

import fcntl
import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from hiero.errors import HieroError, InputError
from hiero.files import sync
from hiero.model.files.destination import check_destination, publish, recover

_SCRATCH_PREFIX = "hiero-scratch-"
_WORK = "work"
_LONGEST_NAME_BYTES = 200


@dataclass(frozen=True)
class Staging:
    model: Path
    """An empty folder, which becomes the model if all goes well."""
    scratch: Path
    """For temporary files. It is removed at the end, or after a kill by the next run."""
    kept: Path
    """A folder that outlasts an interruption, so that the next run can resume from it."""

    @property
    def work(self) -> Path:
        """The one folder of `scratch` that outlasts an interruption, unless it is empty."""
        return self.scratch / _WORK


@contextmanager
def staged_model(model: Path, force: bool, temp_dir: Path | None) -> Iterator[Staging]:
    """Publishes the staged model only if the block ends well. Bad input leaves nothing behind."""
    target = model.resolve()
    root = _staging_folder(target)
    if not root.exists():
        check_destination(model, force)
    created = [folder for folder in (root, *root.parents) if not folder.exists()]
    try:
        root.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{model}: cannot create a folder there: {error.strerror}") from None
    with _locked(root, model):
        _tidy(root, target)
        try:
            check_destination(model, force)
            staging = _prepare(root, temp_dir)
            yield staging
            try:
                check_destination(model, force)
            except InputError as error:  # The name was taken meanwhile, so keep the stages.
                raise HieroError(str(error)) from None
            publish(staging.model, target, root / "replaced")
            for folder in created[1:]:
                sync(folder.parent)
        except BaseException as error:
            _tidy(root, target)
            if not any(root.glob("kept/*")) or (created and isinstance(error, InputError)):
                _remove(root)
                with suppress(OSError):  # A folder that has gained other files stays.
                    for folder in created[1:]:
                        folder.rmdir()
            if isinstance(error, OSError) and error.filename is None:  # A full disk names no file.
                error.filename = str(model) if temp_dir is None else f"{model} or {temp_dir}"
            raise
        _tidy(root, target)
        _remove(root)


def _staging_folder(model: Path) -> Path:
    name = os.fsencode(model.name)
    if len(name) > _LONGEST_NAME_BYTES:
        return model.parent / f".{hashlib.sha256(name).hexdigest()}.unfinished"
    return model.parent / f".{model.name}.unfinished"


@contextmanager
def _locked(root: Path, model: Path) -> Iterator[None]:
    descriptor = os.open(root, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise HieroError(f"{model}: another process is building this model") from None
        yield
    finally:
        os.close(descriptor)


def _prepare(root: Path, temp_dir: Path | None) -> Staging:
    # Scratch is beside the model by default, as the system's temporary folder is often in memory.
    place, scratch = (temp_dir or root).resolve(), _scratch_of(root)
    if not (scratch and scratch.parent == place):
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)
        scratch = Path(tempfile.mkdtemp(prefix=_SCRATCH_PREFIX, dir=place))
        (root / "scratch-path").write_bytes(os.fsencode(scratch))
    staging = Staging(root / "model", scratch, root / "kept")
    staging.model.mkdir()
    staging.kept.mkdir(exist_ok=True)
    staging.work.mkdir(exist_ok=True)
    return staging


def _scratch_of(root: Path) -> Path | None:
    """The scratch folder of this run or of an interrupted one, if it is still there."""
    with suppress(FileNotFoundError):
        scratch = Path(os.fsdecode((root / "scratch-path").read_bytes()))
        # Once it has gone from a shared folder, another user could make one of the same name.
        if (
            scratch.name.startswith(_SCRATCH_PREFIX)
            and scratch.lstat().st_uid == root.stat().st_uid
        ):
            return scratch
    return None


def _tidy(root: Path, model: Path) -> None:
    """Removes the temporary files of this run or of a killed one, except those to resume from."""
    recover(model, root / "replaced")
    scratch = _scratch_of(root)
    temporary = [path for path in scratch.iterdir() if path.name != _WORK] if scratch else []
    strays = (path for path in root.glob(f"{_SCRATCH_PREFIX}*") if path.resolve() != scratch)
    for path in (root / "model", root / "replaced", *temporary, *strays):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
    if scratch and not any(scratch.glob(f"{_WORK}/*")):
        shutil.rmtree(scratch)


def _remove(root: Path) -> None:
    if scratch := _scratch_of(root):
        shutil.rmtree(scratch, ignore_errors=True)
    shutil.rmtree(root)
