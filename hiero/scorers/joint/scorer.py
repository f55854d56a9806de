"""The registration of the joint model."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from hiero.scorers.effort import RECIPES
from hiero.scorers.scorer import Scorer, Training

if TYPE_CHECKING:
    from hiero.scorers.scorer import OpenLm
    from hiero.search.scorers import SearchScorer

JOINT_MODEL_FILE = "joint-model.npz"


def _learn(folder: Path, training: Training) -> None:
    from hiero.scorers.joint.training import train_joint_model

    train_joint_model(training, folder / JOINT_MODEL_FILE, RECIPES[training.effort].joint)


def _open(folder: Path, open_lm: OpenLm) -> SearchScorer:
    from hiero.scorers.joint.model import JointModel

    return JointModel(folder / JOINT_MODEL_FILE)


JOINT_MODEL = Scorer(
    name="the joint model",
    weights={"joint_words": 1.0, "joint_links": 0.65, "joint_dropped": 0.15},
    files=(JOINT_MODEL_FILE,),
    bytes_per_beam=300_000,
    sees_source_context=True,
    learn=_learn,
    is_network=True,
    open_for_search=_open,
)
