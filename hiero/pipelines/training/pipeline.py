"""Trains a model from start to finish."""

import os
import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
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
from hiero.pipelines.training.space import check_space
from hiero.pipelines.training.stages import Stage, Stages, assemble
from hiero.resources import Resources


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
    with staged_model(model, job.force, resources.temp_dir) as staging:
        resources = replace(resources, temp_dir=staging.scratch)
        _check_cluster(resources)
        copy_path = staging.scratch / "corpus"
        intake = Intake(job.settings, job.cleaning, report)
        copy = intake.copy(job.files, copy_path, resources.progress)
        parts = Parts(job, job.files, copy, Stages(staging.kept, report), resources, report)
        counts = parts.tokenised.counts
        dev_pairs, holdout = _choose_dev_set(parts)
        copy_path.unlink()
        check_space(
            int(counts["words"]), job.settings.grammar, staging.kept.parent, staging.scratch
        )

        built = _build(parts)
        tuned = [_tune(parts, dev_pairs, built, holdout)] if dev_pairs else []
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
    """An untuned model's stages, with the grammar last."""
    lm = parts.language_model(Holdout())
    return [parts.tokenised, lm, parts.aligner, parts.morphology, parts.polarity, parts.grammar]


def _tune(
    parts: Parts, pairs: Sequence[TextPair], built: Sequence[Stage], holdout: Holdout
) -> Stage:
    """Tunes a temporary model.

    The stage keeps only the files that tuning wrote, so that they can be added to the final model,
    which has the held-out pairs too.
    """
    from hiero.pipelines.tuning.loop import TuneOptions, tune

    if holdout.hashes and parts.job.lm is None:
        built = [*built, parts.language_model(holdout)]

    def build(stage: Stage) -> None:
        folder = stage.model
        assemble(built, folder.path)
        if holdout.hashes:
            # The grammar is a hard link to the final model's, so it is copied before it changes.
            folder.grammar.unlink()
            shutil.copyfile(parts.grammar.model.grammar, folder.grammar)
            holdout.take_out(folder.path, parts.corpus.path, parts.resources.progress)
        borrowed = set(folder.path.iterdir()) - {folder.weights}
        options = TuneOptions(effort=parts.job.effort)
        summary = tune(folder.path, pairs, options, parts.resources, parts.report)
        stage.counts["bleu"] = summary.dev_bleu
        for path in (*borrowed, *folder.path.glob(f"{folder.grammar.name}-*")):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)

    inputs = [stage.key for stage in built], [(pair.source, pair.targets) for pair in pairs]
    return parts.stages.run("tuned weights", (*inputs, parts.job.effort), build)
