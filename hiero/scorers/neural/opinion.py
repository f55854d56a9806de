"""Shows the search's words to a neural model as text, and reads its text back as words."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Protocol

from hiero._native import ATOM_MARK, MAX_WORDS
from hiero.scorers.neural.attachment import Attachment
from hiero.scorers.neural.model import NeuralModel
from hiero.search.examples import Example, Words

if TYPE_CHECKING:
    from hiero.alignment.aligner import Aligner
    from hiero.search.results import Hypothesis

_STAND_INS = {
    ATOM_MARK + kind: text
    for kind, text in {
        "number": "12",
        "text": "XY",
        "name": "ZQ",
        "option": "-x",
        "ornament": "*",
        "symbol": "#",
    }.items()
}
"""What the model sees for each type of atom. It would translate or break the atoms themselves."""
_ATOMS = {text: atom for atom, text in _STAND_INS.items()}


class Spelling(Protocol):
    """Converts between a model's words and its users' text."""

    def prose(self, source: Sequence[str], target: Sequence[str]) -> tuple[str, str]: ...
    def target(self, line: str) -> Words: ...


class SecondOpinion:
    """A `SentenceScorer`, which also proposes its own translation to the search."""

    contenders, reach = 10, float("inf")

    def __init__(
        self, attachment: Attachment, spelling: Spelling, aligner: Callable[[], Aligner] | None
    ) -> None:
        """With no `aligner` it proposes nothing, since a translation's phrases need links."""
        self._model, self._spelling, self._aligner = NeuralModel(attachment), spelling, aligner
        self._last: tuple[Words, list[Example]] = (), []

    def values(
        self, source: Sequence[str], hypotheses: Sequence[Hypothesis]
    ) -> list[tuple[float, int]]:
        targets = [self._texts((), one.words)[1] for one in hypotheses]
        return self._model.score(self._texts(source, ())[0], targets)

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]:
        """Subwords spell any word."""
        return set()

    def proposals(self, source: Words) -> list[Example]:
        """The last sentence's are kept, since constraints can have it searched several times."""
        if source != self._last[0]:
            self._last = source, self._propose(source)
        return self._last[1]

    def _propose(self, source: Words) -> list[Example]:
        if self._aligner is None:
            return []
        words = self._spelling.target(self._model.translate(self._texts(source, ())[0]))
        atoms = {text: atom for text, atom in _ATOMS.items() if atom in source}
        target = tuple(atoms.get(word.upper(), word) for word in words)
        if not 0 < len(target) <= MAX_WORDS:
            return []
        links = self._aligner().align(source, target)[0]
        return [Example(source, target, links, 1.0, is_lesson=False, is_proposal=True)]

    def _texts(self, source: Sequence[str], target: Sequence[str]) -> list[str]:
        """Both sides start with a capital, as the model's own training text did."""
        sides = ([_STAND_INS.get(word, word) for word in side] for side in (source, target))
        return [text[:1].upper() + text[1:] for text in self._spelling.prose(*sides)]
