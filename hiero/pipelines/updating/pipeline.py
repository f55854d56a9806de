"""Runs an update from start to finish: all of it, or if its check fails none of it."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from hiero.errors import HieroError, UnknownPairError
from hiero.model.files.memory import share
from hiero.model.model import Model
from hiero.model.project import Project
from hiero.model.sets import check_name, make_equal
from hiero.model.updating import add_pairs
from hiero.model.usable import UpdateSummary
from hiero.pipelines.intake.cleaning import Intake
from hiero.pipelines.intake.trusted import trusted_pairs
from hiero.pipelines.language_models import is_stale, renew_after_removal
from hiero.pipelines.updating.dev_check import DevCheck
from hiero.pipelines.updating.job import UpdateJob
from hiero.pipelines.updating.removing import remove_files
from hiero.resources import Progress, Resources
from hiero.settings import DecodeOptions
from hiero.store.project.history import Action, Kind
from hiero.store.versions import FORMAT_VERSION

Report = Callable[[str], None]
_LARGEST_COPIED = 64 << 20
_SCREENING = 26 << 20
"""The memory that stays taken after screening: its libraries, and the heap's gaps."""


@dataclass(frozen=True)
class Updated:
    summary: UpdateSummary
    rules: int


class _DryRunError(Exception):
    """Rolls a transaction back."""


def run_update(path: Path, job: UpdateJob, progress: Progress, report: Report) -> Updated:
    with tempfile.TemporaryDirectory(prefix="hiero-update-") as name:
        scratch = Path(name)
        with _opened(path, job, scratch) as model:
            project = model.project
            dev = job.check and DevCheck(project, job.check, job.files, progress, report)
            apply = prepare_update(project, job, scratch, progress, report)
            # Only what may have to be rolled back needs a transaction around the update's own.
            with suppress(_DryRunError), project.writing() if dev or job.dry_run else nullcontext():
                before = dev.score() if dev else 0.0
                updated = Updated(apply(), model.stats()["rules"])
                if dev:
                    _require_score(before, dev.score(), job, report)
                if job.dry_run:
                    raise _DryRunError
            was_stale = is_stale(project)
    if was_stale and not job.dry_run:
        renew_after_removal(path, job.memory, progress, report, only_tells=job.keep_lm)
    return updated


def prepare_update(
    project: Project,
    job: UpdateJob,
    scratch: Path,
    progress: Progress,
    report: Report,
    action: Action = "update",
) -> Callable[[], UpdateSummary]:
    """Reads and screens the pairs, holding up no other writer. Returns what applies them."""
    if job.name is not None:
        check_name(job.name)
    if job.files is None:
        return partial(_remove_set, project, job.name or "")
    if job.remove:
        return partial(remove_files, project, job.files, job.former_reading, progress, report)
    base = project.base
    intake = Intake(
        base.settings, job.cleaning, report, base.frontend, partial(trusted_pairs, project)
    )
    copy = intake.read(job.files, scratch / "pairs", progress)
    copy = intake.screen(copy, Resources(temp_dir=scratch, progress=progress))
    kind: Kind = "lesson" if job.learn else "pair"
    # The order of plain pairs means nothing where they are only counted.
    pairs = copy.oldest_first if job.learn or project.is_separate else copy.pairs
    weight = job.weight or 1
    if job.name is None:
        return lambda: add_pairs(project, pairs(), weight, progress, kind, action)
    return partial(make_equal, project, job.name, pairs, kind, weight, progress, action)


def _remove_set(project: Project, name: str) -> UpdateSummary:
    """Removing a set again changes nothing, but a name that was never used is a mistake."""
    with project.reading():
        if all(change.name != name for change in project.store.history.changes()):
            cause = f"there is no set {name!r}; `hiero log` shows the names"
            raise UnknownPairError(f"{project.folder.path}: {cause}")
    return make_equal(project, name, tuple, "lesson", action="remove")


@contextmanager
def _opened(path: Path, job: UpdateJob, scratch: Path) -> Iterator[Model]:
    """A dry run works on a copy, unless the model is large and needs no migration to be written."""
    budget = None if job.memory is None else share(job.memory, [path], front_end=_SCREENING)[0]
    options = DecodeOptions(memory=budget)
    with Model(path, options) as model:
        is_ready = model.stats()["format_version"] == FORMAT_VERSION
        is_large = model.project.folder.grammar.stat().st_size > _LARGEST_COPIED
        if not job.dry_run or (is_large and is_ready and model.project.store.database.writable):
            yield model
            return
        model.backup(scratch / "model")
    (scratch / "model").chmod(0o700)
    with Model(scratch / "model", options) as copy:
        yield copy


def _require_score(before: float, after: float, job: UpdateJob, report: Report) -> None:
    scores = f"BLEU on {job.check}: {before:.2f} before, {after:.2f} after"
    if after < before - job.tolerance:
        raise HieroError(f"{scores}, which is over {job.tolerance:g} lower; nothing was changed")
    report(f"{scores}.")
