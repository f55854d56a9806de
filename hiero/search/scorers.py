"""The ways in which a model other than the grammar can take part in decoding."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from hiero import _native
from hiero.lm.guarded import NgramModel
from hiero.meaning.polarity import Polarity
from hiero.search.examples import Example, Words
from hiero.search.rescoring import SentenceScorer

FeatureNames = tuple[str, ...]


class SearchScorer(Protocol):
    """A model that the native search consults for every hypothesis."""

    def attach(self, grammar: _native.Grammar) -> None:
        """Called once for each new native grammar."""

    def prepare(self, sentence: _native.Sentence, words: Sequence[str]) -> None:
        """Gives the search what it needs for one sentence. Skipped if all weights are zero."""


@dataclass(frozen=True)
class LanguageModel:
    """An n-gram model as a `SearchScorer`. The first one attached is the feature `lm`."""

    model: NgramModel
    spell: Callable[[str], str]
    """Maps a target word to its token in the model."""

    def attach(self, grammar: _native.Grammar) -> None:
        grammar.add_model(self.model, self.model.new_state, self.spell)

    def prepare(self, sentence: _native.Sentence, words: Sequence[str]) -> None:
        """A language model does not look at the source."""


@dataclass(frozen=True)
class DecoderScorers:
    """The models that one decoder uses, each with the names of its features."""

    in_search: Sequence[tuple[FeatureNames, SearchScorer]] = ()
    after_search: Sequence[tuple[FeatureNames, Callable[[], SentenceScorer]]] = ()
    """Each function reads its model's files when it is first called."""
    sees_source_context: bool = False
    """Whether a model in the search reads the whole source, so that fewer gap rules are needed."""
    narrows_search: bool = False
    """Whether a scorer has the search keep only two thirds of the beam."""
    propose: Callable[[Words], list[Example]] | None = None
    """Gives a neural model's own translations of a sentence."""
    polarity: Polarity | None = None
    """The negators and opposites by which rules are checked."""

    def beam(self, asked: int) -> int:
        return asked - asked // 3 if self.narrows_search else asked

    @property
    def language_models(self) -> list[LanguageModel]:
        return [scorer for _, scorer in self.in_search if isinstance(scorer, LanguageModel)]
