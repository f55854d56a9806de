"""Gives a trained model the scorers that it lacks. Only tuning can set their weights."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial

from threadpoolctl import threadpool_limits

from hiero.model.base import Base, open_store_of
from hiero.model.files.folder import ModelFolder
from hiero.pairs import AlignedPair
from hiero.pipelines.indexing import index_matches
from hiero.pipelines.tuning.options import TuneOptions
from hiero.processes import in_background
from hiero.resources import Resources, ignore_progress, release_memory
from hiero.scorers.effort import DEFAULT_EFFORT
from hiero.scorers.joint.scorer import JOINT_MODEL
from hiero.scorers.registry import SCORERS
from hiero.scorers.scorer import Training

_MEMORY_OF_ONE = 512 << 20
"""With less, a process would need smaller samples, and the networks would change."""
_PAIRS_FOR_HELPERS = 2000
"""Fewer pairs are learned sooner than a process starts."""


def learn_missing_scorers(
    base: Base, options: TuneOptions, resources: Resources, report: Callable[[str], None]
) -> None:
    """The new features change no translation until weights.txt names them.

    If `options` name an effort, the networks are learned even if the model has them.
    """
    if base.settings.origin != "trained" or next(base.pairs(), None) is None:
        return
    index_matches(base.store, resources.progress)
    folder = base.folder
    due = [
        scorer
        for scorer in SCORERS
        if scorer.learn
        and (not scorer.is_in(folder.path) or (scorer.is_network and options.effort))
    ]
    training = Training(base.pairs, resources, options.seed, options.effort or DEFAULT_EFFORT)
    # The joint model takes about as long as all the others together, so it has this process.
    others = [scorer.name for scorer in due if scorer is not JOINT_MODEL]
    helpers = min(resources.workers, resources.memory // _MEMORY_OF_ONE, len(due)) - 1
    if helpers > 0 and len(others) < len(due) and base.store.state.pairs >= _PAIRS_FOR_HELPERS:
        report(f"Learning {JOINT_MODEL.name}, and beside it {'; '.join(others)}.")
        alone = replace(resources, workers=1, executor=None, progress=ignore_progress)
        elsewhere = replace(training, pairs=partial(_pairs_of, folder), resources=alone)
        with ExitStack() as background:
            for first in range(helpers):
                names = others[first::helpers]
                background.enter_context(in_background(partial(_learn, names, folder, elsewhere)))
            _learn([JOINT_MODEL.name], folder, training)
        return
    for scorer in due:
        report(f"Learning {scorer.name}.")
        _learn([scorer.name], folder, training)


def _learn(names: Sequence[str], folder: ModelFolder, training: Training) -> None:
    with threadpool_limits(1, "blas"):
        for scorer in SCORERS:
            if scorer.learn and scorer.name in names:
                scorer.learn(folder.path, training)
                release_memory()


def _pairs_of(folder: ModelFolder) -> Iterator[AlignedPair]:
    store = open_store_of(folder)
    with closing(store.database), store.reading():
        yield from store.corpus
