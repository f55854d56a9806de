"""The channel model: the probability of the source, given a translation (Yee et al., 2019).

It is the joint model's network, with the languages exchanged. The search's own models ask whether
each target word is likely, and so favour safe ones; this asks whether the source is accounted for.
It needs the whole translation, so it can only rescore.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from hiero.pairs import AlignedPair
from hiero.scorers.effort import RECIPES
from hiero.scorers.joint.anchors import anchors_of
from hiero.scorers.scorer import Scorer, Training

if TYPE_CHECKING:
    from hiero.search.results import Hypothesis

CHANNEL_MODEL_FILE = "channel-model.npz"


def _learn(folder: Path, training: Training) -> None:
    from hiero.scorers.joint.training import train_joint_model

    inverted = replace(training, pairs=lambda: map(_inverted, training.pairs()))
    train_joint_model(inverted, folder / CHANNEL_MODEL_FILE, RECIPES[training.effort].channel)


def _inverted(pair: AlignedPair) -> AlignedPair:
    """Exchanges the sides. Each target word keeps one link, as the search reports only one."""
    return AlignedPair(pair.target, pair.source, (tuple(sorted(anchors_of(pair).items())),))


class ChannelModel:
    """A `SentenceScorer`."""

    contenders, reach = 5, 3.5

    def __init__(self, folder: Path) -> None:
        from hiero._native import JOINT_MAX_WORDS
        from hiero.scorers.joint.model import JointModel

        self._model = JointModel(folder / CHANNEL_MODEL_FILE)
        self._max_words = JOINT_MAX_WORDS

    def values(self, source: Sequence[str], hypotheses: Sequence[Hypothesis]) -> list[list[float]]:
        model, limit = self._model, self._max_words
        predicted = list(map(model.target_row, source))
        # An empty translation is read as one unknown word, and a very long one is cut short.
        read = model.rows_of_sources([one.words[:limit] or ("",) for one in hypotheses])
        values = []
        for rows, one in zip(read, hypotheses, strict=True):
            anchors = _anchors(one.sources[:limit], len(source))
            [(of_words, _)] = model.network.score(rows, [(predicted, anchors)])
            values.append([of_words])
        return values

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]:
        return {word for word in target if not self._model.reads(word)}


def _anchors(links: Sequence[int], source_length: int) -> list[int]:
    """For each source word, the first target word that is linked to it, from one; else zero."""
    firsts = {links[at]: at + 1 for at in reversed(range(len(links)))}
    return [firsts.get(at, 0) for at in range(source_length)]


CHANNEL_MODEL = Scorer(
    name="the channel model",
    weights={"channel": 0.4},
    files=(CHANNEL_MODEL_FILE,),
    learn=_learn,
    is_network=True,
    open_for_rescoring=ChannelModel,
)
