"""Trains a model from start to finish."""

import os
import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from hiero.corpus.reading import TextPair, read_pairs
from hiero.errors import HieroError, InputError
from hiero.lm.estimation import check_order
from hiero.resources import Resources
from hiero.tools.training.holdout import SOURCES_PER_HELD_OUT, Holdout
from hiero.tools.training.job import TrainingJob, TrainingSummary
from hiero.tools.training.parts import Parts
from hiero.tools.training.reading import CorpusCopy
from hiero.tools.training.space import check_space
from hiero.tools.training.stages import Stage, Stages, assemble
from hiero.tools.training.staging import staged_model


def run_training(
    model: Path, job: TrainingJob, resources: Resources, report: Callable[[str], None]
) -> TrainingSummary:
    """Whatever can refuse the input runs before the long stages. `report` is told the news."""
    if job.lm_order is not None:
        check_order(job.lm_order)
    with staged_model(model, job.force, resources.temp_dir) as staging:
        resources = replace(resources, temp_dir=staging.scratch)
        _check_cluster(resources)
        copy_path = staging.scratch / "corpus"
        copy = CorpusCopy.read(job.files, job.settings, copy_path, resources.progress)
        parts = Parts(job, copy, Stages(staging.kept, report), resources, report)
        counts = parts.tokenised.counts
        dev_pairs, holdout = _choose_dev_set(parts)
        copy_path.unlink()
        check_space(
            int(counts["words"]), job.settings.grammar, staging.kept.parent, staging.scratch
        )

        if holdout.ranks:
            tuned = [_tune(parts, dev_pairs, _build(parts, holdout))]
            built = _build(parts, Holdout())
        else:
            built = _build(parts, holdout)
            tuned = [_tune(parts, dev_pairs, built)] if dev_pairs else []
        assemble([*built, *tuned], staging.model)
    return TrainingSummary(
        pairs=int(counts["pairs"]),
        empty_pairs=int(counts["empty"]),
        long_pairs=int(counts["long"]),
        rules=int(built[-1].counts["rules"]),
        dev_bleu=tuned[0].counts["bleu"] if tuned else None,
    )


def _check_cluster(resources: Resources) -> None:
    folder = str(resources.temp_dir)
    if resources.executor and not resources.executor.submit(os.path.isdir, folder).result():
        raise HieroError(f"{folder}: the cluster cannot see it; give a shared --temp-dir")


def _choose_dev_set(parts: Parts) -> tuple[list[TextPair], Holdout]:
    job = parts.job
    if job.dev_files is not None:
        from hiero.tools.tuning.dev_set import MAX_SENTENCES, prepare_dev_set

        read = read_pairs(job.dev_files, job.settings.source_lang, job.settings.target_lang)
        pairs = list(islice(read, MAX_SENTENCES + 1))
        if not pairs:
            raise InputError(f"{job.dev_files.corpus or job.dev_files.source}: has no dev pairs")
        prepare_dev_set(pairs, parts.frontend(), lambda _: None)  # Only to refuse a bad one now.
        return pairs, Holdout()
    if not job.tune:
        return [], Holdout()
    holdout = Holdout.choose(parts.corpus.path)
    if not holdout.ranks:
        parts.report(f"Not tuning: --tune needs {SOURCES_PER_HELD_OUT} different source sentences.")
        return [], holdout
    parts.report(f"Holding out {len(holdout.ranks):,} sentences to tune on; they are added after.")
    return holdout.dev_pairs(parts.copy, parts.tokenised.folder, parts.resources.progress), holdout


def _build(parts: Parts, holdout: Holdout) -> list[Stage]:
    """An untuned model's stages, with the grammar last."""
    return [parts.tokenised, parts.language_model(holdout), parts.aligner, parts.grammar(holdout)]


def _tune(parts: Parts, pairs: Sequence[TextPair], built: Sequence[Stage]) -> Stage:
    """Keeps only what tuning wrote, so that it can be laid over a model with more pairs."""
    from hiero.tools.tuning.loop import TuneOptions, tune

    def build(stage: Stage) -> None:
        folder = stage.model
        assemble(built, folder.path)
        borrowed = set(folder.path.iterdir()) - {folder.weights}
        summary = tune(folder.path, pairs, TuneOptions(), parts.resources, parts.report)
        stage.counts["bleu"] = summary.dev_bleu
        for path in (*borrowed, *folder.path.glob(f"{folder.grammar.name}-*")):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)

    inputs = [stage.key for stage in built], [(pair.source, pair.targets) for pair in pairs]
    return parts.stages.run("tuned weights", inputs, build)
