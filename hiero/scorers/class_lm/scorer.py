"""The registration of the class language model."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from hiero.checksums import replace_recorded
from hiero.scorers.scorer import Scorer, Training

if TYPE_CHECKING:
    from hiero.scorers.scorer import OpenLm
    from hiero.search.scorers import SearchScorer

CLASS_LM_FILE, WORD_CLASSES_FILE = "class-lm.bin", "word-classes.npz"


def _learn(folder: Path, training: Training) -> None:
    from hiero.scorers.class_lm.classes import train_class_lm

    with (
        replace_recorded(folder / CLASS_LM_FILE) as lm,
        replace_recorded(folder / WORD_CLASSES_FILE) as classes,
    ):
        train_class_lm(
            lambda: (pair.target for pair in training.pairs()), classes, lm, training.resources
        )


def _open(folder: Path, open_lm: OpenLm) -> SearchScorer:
    from hiero.scorers.class_lm.classes import WordClasses
    from hiero.search.scorers import LanguageModel

    classes = WordClasses(folder / WORD_CLASSES_FILE)
    return LanguageModel(open_lm(folder / CLASS_LM_FILE), classes.name)


CLASS_LM = Scorer(
    name="word classes and their language model",
    weights={"class_lm": 0.4},
    files=(WORD_CLASSES_FILE,),
    lm_files=(CLASS_LM_FILE,),
    learn=_learn,
    open_for_search=_open,
)
