"""Training from Python."""

from os import PathLike
from pathlib import Path

from hiero.corpus.inputs import Cleaning, CorpusFiles
from hiero.errors import InputError
from hiero.pipelines.training.job import TrainingJob, TrainingSummary
from hiero.pipelines.training.pipeline import run_training
from hiero.resources import Resources
from hiero.scorers.effort import Effort
from hiero.settings import ModelSettings

File = str | PathLike[str]


def train(
    model: File,
    source: File,
    target: File,
    *,
    alignments: File | None = None,
    dev_source: File | None = None,
    dev_target: File | None = None,
    tune: bool = False,
    lm: File | None = None,
    force: bool = False,
    settings: ModelSettings | None = None,
    resources: Resources | None = None,
    base: File | None = None,
    clean: bool = False,
    effort: Effort | None = None,
) -> TrainingSummary:
    """Builds the folder `model` from two files with a sentence a line, as `hiero train` does.

    Prints nothing, and raises a `HieroError` for bad input. With more than one worker, call it
    under `if __name__ == "__main__":`, since each worker imports the main module.
    """
    if (dev_source is None) != (dev_target is None):
        raise InputError("give both dev_source and dev_target, or neither")
    job = TrainingJob(
        CorpusFiles(Path(source), _paths(target), _paths(alignments)),
        settings or ModelSettings(),
        lm=None if lm is None else Path(lm),
        dev_files=None if dev_source is None else CorpusFiles(Path(dev_source), _paths(dev_target)),
        tune=tune,
        force=force,
        cleaning=Cleaning(clean),
        base=None if base is None else Path(base),
        effort=effort,
    )
    return run_training(Path(model), job, resources or Resources(), lambda message: None)


def _paths(file: File | None) -> tuple[Path, ...]:
    return () if file is None else (Path(file),)
