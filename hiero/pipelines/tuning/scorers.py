"""Gives a trained model the scorers that it lacks. Only tuning can set their weights."""

from collections.abc import Callable

from hiero.model.base import Base
from hiero.pipelines.indexing import index_matches
from hiero.resources import Resources, release_memory
from hiero.scorers.registry import SCORERS
from hiero.scorers.scorer import Training


def learn_missing_scorers(
    base: Base, resources: Resources, seed: int, report: Callable[[str], None]
) -> None:
    """The new features change no translation until weights.txt names them."""
    if base.settings.origin != "trained" or next(base.pairs(), None) is None:
        return
    index_matches(base.store, resources.progress)
    for scorer in SCORERS:
        if scorer.learn and not scorer.is_in(base.folder.path):
            report(f"Learning {scorer.name}.")
            scorer.learn(base.folder.path, Training(base.pairs, resources, seed))
            release_memory()
