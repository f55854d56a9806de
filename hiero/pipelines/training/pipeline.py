"""Trains a model from start to finish."""

import os
import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from hiero.corpus.inputs import TextPair
from hiero.errors import HieroError, InputError
from hiero.lm.estimating.estimation import check_order
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import record_files
from hiero.model.files.staging import staged_model
from hiero.pipelines.intake.cleaning import Intake
from hiero.pipelines.training.holdout import SOURCES_PER_HELD_OUT, Holdout
from hiero.pipelines.training.job import TrainingJob, TrainingSummary
from hiero.pipelines.training.parts import Parts
from hiero.pipelines.training.space import Disks
from hiero.pipelines.training.stages import Stage, Stages, assemble
from hiero.resources import Resources
from hiero.work.cores import beside, with_processes
from hiero.work.work import open_work

_LEAST_BYTES_FOR_WORKERS = 400_000
"""A smaller corpus is trained about as soon as workers start."""
_BYTES_A_WORD_TO_OVERLAP = 45
"""With this much memory, the aligner's counts leave room for the language model's tasks."""


def run_training(
    model: Path, job: TrainingJob, resources: Resources, report: Callable[[str], None]
) -> TrainingSummary:
    """Trains the model, and gives `report` the messages for the user.

    Every check that can refuse the input runs before the long stages.
    """
    if job.base is not None:
        from hiero.pipelines.training.project import create_project

        return create_project(model, job.base, job, resources, report)
    assert job.files is not None
    if job.lm_order is not None:
        check_order(job.lm_order)
    with (
        staged_model(model, job.force, resources.temp_dir) as staging,
        with_processes(replace(resources, temp_dir=staging.scratch)) as shared,
    ):
        _check_cluster(shared)
        intake = Intake(job.settings, job.cleaning, report)
        copy = intake.read(job.files, staging.scratch / "corpus", shared.progress)
        disks = Disks(staging.kept.parent, staging.scratch, job.settings.grammar)
        disks.estimate(copy.content_bytes, report)
        is_small = copy.content_bytes < _LEAST_BYTES_FOR_WORKERS
        building = replace(shared, workers=1, processes=None) if is_small else shared
        copy = intake.screen(copy, replace(building, resume_dir=staging.kept))
        parts = Parts(job, job.files, copy, Stages(staging, report), building, report)
        counts = parts.tokenised.counts
        dev_pairs, holdout = _choose_dev_set(parts)
        copy.path.unlink()
        disks.check(int(counts["words"]))

        built = _build(parts)
        tuned = [_tune(parts, dev_pairs, built, holdout, shared)] if dev_pairs else []
        assemble([*built, *tuned], staging.model)
        record_files(ModelFolder(staging.model))
    return TrainingSummary(
        pairs=int(counts["pairs"]),
        empty_pairs=int(counts["empty"]),
        long_pairs=int(counts["long"]),
        rules=int(built[-1].counts["rules"]),
        dev_bleu=tuned[0].counts["bleu"] if tuned else None,
        untranslated_pairs=int(counts.get("untranslated", 0)),
    )


def _check_cluster(resources: Resources) -> None:
    folder = str(resources.temp_dir)
    if resources.executor and not resources.executor.submit(os.path.isdir, folder).result():
        raise HieroError(f"{folder}: the cluster cannot see it; give a shared --temp-dir")


def _choose_dev_set(parts: Parts) -> tuple[list[TextPair], Holdout]:
    job = parts.job
    if job.dev_files is not None:
        from hiero.pipelines.tuning.dev_set import prepare_dev_set, read_dev_pairs

        pairs = read_dev_pairs(job.dev_files, job.settings, parts.report)
        if not pairs:
            raise InputError(f"{job.dev_files.name}: has no dev pairs")
        # This only refuses a bad dev set before the long stages.
        prepare_dev_set(pairs, parts.frontend(), lambda _: None)
        return pairs, Holdout()
    if not job.tune:
        return [], Holdout()
    holdout = Holdout.choose(parts.corpus.path)
    if not holdout.hashes:
        parts.report(f"Not tuning: --tune needs {SOURCES_PER_HELD_OUT} different source sentences.")
        return [], holdout
    parts.report(f"Holding out {len(holdout.hashes):,} sentences to tune on; they are added after.")
    return holdout.dev_pairs(parts.copy, parts.tokenised.folder, parts.resources.progress), holdout


def _build(parts: Parts) -> list[Stage]:
    """An untuned model's stages, with the grammar last.

    The language model is made beside the alignment, unless that needs the memory for its counts.
    """
    has_room = _BYTES_A_WORD_TO_OVERLAP * parts.tokenised.counts["words"] <= parts.resources.memory
    early: list[Callable[[Resources], Stage]] = [parts.morphology]
    late: list[Callable[[Resources], Stage]] = [parts.polarity]
    (early if has_room else late).append(partial(parts.language_model, Holdout()))
    if not parts.aligns_again:
        late.insert(0, parts.aligner)
    parts.check_language_model()
    with beside(early, parts.resources) as first:
        links = parts.links
    with beside(late, parts.resources) as second:
        grammar = parts.grammar
    return [parts.tokenised, links, *first, *second, grammar]


def _tune(
    parts: Parts,
    pairs: Sequence[TextPair],
    built: Sequence[Stage],
    holdout: Holdout,
    resources: Resources,
) -> Stage:
    """Tunes a temporary model.

    The stage keeps only the files that tuning wrote, so that they can be added to the final model,
    which has the held-out pairs too.
    """
    from hiero.pipelines.tuning.loop import TuneOptions, tune

    if holdout.hashes and parts.job.lm is None:
        built = [*built, parts.language_model(holdout, parts.resources)]
    if resources.processes:  # Tuning starts workers of its own, and needs their memory.
        resources.processes.shutdown()
    resources = replace(resources, processes=None)

    def prepare(stage: Stage) -> list[str]:
        """Returns the names of the files that are borrowed from the other stages."""
        folder = stage.model
        shutil.rmtree(folder.path)
        assemble(built, folder.path)
        if holdout.hashes:
            # The grammar is a hard link to the final model's, so it is copied before it changes.
            folder.grammar.unlink()
            shutil.copyfile(parts.grammar.model.grammar, folder.grammar)
            holdout.take_out(folder.path, parts.corpus.path, resources.progress)
        stage.sync()
        return [path.name for path in folder.path.iterdir() if path != folder.weights]

    def tune_model(stage: Stage) -> float:
        options = TuneOptions(effort=parts.job.effort)
        return tune(stage.model.path, pairs, options, stage.resources, parts.report).dev_bleu

    def build(stage: Stage) -> None:
        folder = stage.model
        with open_work(replace(stage.resources, workers=1), "tune") as work:
            borrowed = map(folder.path.joinpath, work.once("prepare", partial(prepare, stage)))
            work.save()
            stage.counts["bleu"] = work.once("tune", partial(tune_model, stage))
            work.discard(*borrowed, *folder.path.glob(f"{folder.grammar.name}-*"))
            work.save()

    inputs = [stage.key for stage in built], [(pair.source, pair.targets) for pair in pairs]
    return parts.stages.run("tuned weights", (*inputs, parts.job.effort), build, resources)
