"""Makes a project: a small model of a user's own pairs, over a base that is only read."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from hiero.errors import InputError
from hiero.model.base import Base
from hiero.model.files.base_link import check_base, places_of, write_places
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import record_files
from hiero.model.files.staging import staged_model
from hiero.model.model import Model
from hiero.model.usable import UpdateSummary
from hiero.pipelines.training.job import TrainingJob, TrainingSummary
from hiero.pipelines.tuning.dev_set import read_dev_pairs
from hiero.pipelines.tuning.loop import TuneOptions, tune
from hiero.pipelines.tuning.own_pairs import FEWEST_PAIRS, tune_on_own_pairs
from hiero.pipelines.updating.job import UpdateJob
from hiero.pipelines.updating.pipeline import prepare_update
from hiero.resources import Resources
from hiero.settings import DecodeOptions
from hiero.store.project.history import Mark
from hiero.store.store import Store
from hiero.store.versions import create_database, mark_finished


def create_project(
    path: Path,
    base_path: Path,
    job: TrainingJob,
    resources: Resources,
    report: Callable[[str], None],
) -> TrainingSummary:
    check_base(path, base_path)
    with staged_model(path, job.force, resources.temp_dir) as staging:
        folder = ModelFolder(staging.model)
        with closing(Base(ModelFolder(base_path), DecodeOptions(), may_migrate=False)) as base:
            _check_languages(base, job)
            _create_store(folder, base)
            settings = base.settings
        dev_pairs = read_dev_pairs(job.dev_files, settings, report) if job.dev_files else []
        # Only the full path holds while the project is in its staging folder.
        write_places(folder, places_of(path, base_path)[-1:])
        record_files(folder)
        with Model(folder.path, DecodeOptions(memory=resources.memory)) as model:
            summary = UpdateSummary()
            if job.files:
                update = UpdateJob(job.files, job.name, cleaning=job.cleaning)
                arguments = staging.scratch, resources.progress, report
                summary = prepare_update(model.project, update, *arguments, "train")()
            rules = model.stats()["rules"]
        if job.files and not summary.pairs:
            raise InputError(f"{job.files.name}: there is no pair to train on")
        resources, tuned = replace(resources, temp_dir=staging.scratch), None
        if job.dev_files:
            tuned = tune(folder.path, dev_pairs, TuneOptions(), resources, report)
        elif job.tune and summary.pairs < FEWEST_PAIRS:
            report(f"Not tuning: --tune needs {FEWEST_PAIRS} pairs.")
        elif job.tune:
            tuned = tune_on_own_pairs(folder.path, TuneOptions(), resources, report)
        write_places(folder, places_of(path, base_path))
    return TrainingSummary(
        pairs=summary.pairs,
        empty_pairs=summary.empty,
        long_pairs=summary.long,
        rules=rules,
        dev_bleu=tuned.dev_bleu if tuned else None,
        untranslated_pairs=summary.untranslated,
    )


def _check_languages(base: Base, job: TrainingJob) -> None:
    given, own = ((one.source_lang, one.target_lang) for one in (job.settings, base.settings))
    if any(given) and given != own:
        found = " to ".join(filter(None, own)) or "tokenised text"
        raise InputError(
            f"{base.folder.path}: translates {found}; a project has its base's languages"
        )


def _create_store(folder: ModelFolder, base: Base) -> None:
    with closing(create_database(folder.grammar, base.settings)) as database:
        with (store := Store(database)).writing():
            store.history.set_mark(Mark.TOKENISATION, base.tokenisation)
        mark_finished(database)
