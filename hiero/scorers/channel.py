"""The channel model: the probability of the source, given a translation (Yee et al., 2019).

It is the joint model's network, with the languages exchanged. The search's own models ask whether
each target word is likely, and so favour safe ones; this asks whether the source is accounted for.
It needs the whole translation, so it can only rescore.
"""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero._native import JOINT_MAX_WORDS
from hiero.pairs import AlignedPair
from hiero.resources import Resources
from hiero.scorers.joint.model import JointModel
from hiero.scorers.joint.training import Recipe, train_joint_model
from hiero.search.features import CONTEXT_FEATURES
from hiero.search.results import NBest

# Twice the width and words gain a sixth of a BLEU point, and take four times as long to learn.
_RECIPE = Recipe("channel model", width=64, training_words=1_750_000, least_passes=1)


def train_channel_model(
    pairs: Callable[[], Iterable[AlignedPair]], path: Path, resources: Resources
) -> None:
    train_joint_model(lambda: map(_inverted, pairs()), path, resources, _RECIPE)


def _inverted(pair: AlignedPair) -> AlignedPair:
    """With only each target word's first link, which is all that the search reports."""
    firsts = {target: source for source, target in reversed(pair.alignments[0])}
    return AlignedPair(pair.target, pair.source, (tuple(sorted(firsts.items())),))


class ChannelModel:
    features = CONTEXT_FEATURES["channel_model"]
    contenders = 5

    def __init__(self, path: Path) -> None:
        self._model = JointModel(path)

    def values(self, nbest: NBest) -> NDArray[np.float64]:
        model = self._model
        source = list(map(model.target_row, nbest.source))
        # An empty translation is read as one unknown word, and an endless one by its start.
        read = [words[:JOINT_MAX_WORDS] or ("",) for words in nbest.words]
        scores = [
            model.network.score_words(rows, source, _anchors(links, len(source)))
            for rows, links in zip(model.rows_of_sources(read), nbest.sources, strict=True)
        ]
        return np.array(scores).reshape(-1, 1)

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]:
        return {word for word in target if not self._model.reads(word)}


def _anchors(links: Sequence[int], source_length: int) -> list[int]:
    """For each source word, the place of the first target word that is linked to it, or zero."""
    firsts = {links[at]: at + 1 for at in reversed(range(min(len(links), JOINT_MAX_WORDS)))}
    return [firsts.get(at, 0) for at in range(source_length)]
