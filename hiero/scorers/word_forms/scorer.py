"""The registration of word forms."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from hiero.checksums import replace_recorded
from hiero.scorers.scorer import Scorer, Training
from hiero.text.sorted_table import SortedTable, write_table

if TYPE_CHECKING:
    from hiero import _native
    from hiero.scorers.scorer import OpenLm

WORD_FORMS_FILE = "word-forms.txt"


def _learn(folder: Path, training: Training) -> None:
    from hiero.scorers.word_forms.learning import learn_word_forms

    with replace_recorded(folder / WORD_FORMS_FILE) as path:
        write_table(path, learn_word_forms(training.pairs()))


class WordForms:
    """A `SearchScorer`, with which native/grammar/other_forms.hpp varies rules."""

    def __init__(self, folder: Path, open_lm: OpenLm) -> None:
        self._table = SortedTable(folder / WORD_FORMS_FILE)

    def attach(self, grammar: _native.Grammar) -> None:
        grammar.set_word_forms(self._table.get)

    def prepare(self, sentence: _native.Sentence, words: Sequence[str]) -> None:
        """A word's forms do not depend on the sentence."""


WORD_FORMS = Scorer(
    name="the forms of words",
    weights={"other_forms": -2.0},
    files=(WORD_FORMS_FILE,),
    learn=_learn,
    open_for_search=WordForms,
)
