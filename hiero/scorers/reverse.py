"""The reverse model: the probability of a translation that is written from right to left.

It is the joint model's network, with both sides reversed. The search chooses an article or an
adjective before it has seen the noun; this model has read the noun by then (Liu et al., 2016). It
needs the whole translation, so it can only rescore.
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

REVERSE_MODEL_FILE = "reverse-model.npz"
_USUAL_WORD, _USUAL_LINK = -2.0, -1.0
"""About the log probabilities of one more word and of its link, which the features leave out.

Otherwise the model would favour the shortest contender. Tuning would answer with a larger word
bonus, which the search would follow without this model's check, and so write too much.
"""


def _learn(folder: Path, training: Training) -> None:
    from hiero.scorers.joint.training import train_joint_model

    mirrored = replace(training, pairs=lambda: map(_mirrored, training.pairs()))
    train_joint_model(mirrored, folder / REVERSE_MODEL_FILE, RECIPES[training.effort].reverse)


def _mirrored(pair: AlignedPair) -> AlignedPair:
    """Reverses both sides. Each target word keeps the one link that the search reports."""
    last_source, last_target = len(pair.source) - 1, len(pair.target) - 1
    links = sorted((last_source - i, last_target - j) for j, i in anchors_of(pair).items())
    return AlignedPair(pair.source[::-1], pair.target[::-1], (tuple(links),))


class ReverseModel:
    """A `SentenceScorer`."""

    contenders, reach = 10, 3.5

    def __init__(self, folder: Path) -> None:
        from hiero.scorers.joint.model import JointModel

        self._model = JointModel(folder / REVERSE_MODEL_FILE)

    def values(
        self, source: Sequence[str], hypotheses: Sequence[Hypothesis]
    ) -> list[tuple[float, float]]:
        model, size = self._model, len(source)
        rows = {word: model.target_row(word) for word in {w for h in hypotheses for w in h.words}}
        translations = [
            (
                [rows[word] for word in reversed(one.words)],
                [size - at if at >= 0 else 0 for at in reversed(one.sources)],
            )
            for one in hypotheses
        ]
        scores = model.network.score(model.source_rows(source[::-1]), translations)
        return [
            (words - _USUAL_WORD * len(one.words), links - _USUAL_LINK * len(one.words))
            for (words, links), one in zip(scores, hypotheses, strict=True)
        ]

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]:
        return {word for word in target if not self._model.writes(word)}


REVERSE_MODEL = Scorer(
    name="the reverse model",
    weights={"reverse_words": 0.6, "reverse_links": 0.3},
    files=(REVERSE_MODEL_FILE,),
    learn=_learn,
    is_network=True,
    narrows_search=True,
    open_for_rescoring=ReverseModel,
)
