"""What every metric offers: statistics that add over lines, and a score of their sum."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.metadata import version

import numpy as np
from numpy.typing import NDArray
from sacrebleu.metrics.bleu import BLEU

from hiero.corpus.lines import split_words

Words = tuple[str, ...]
Statistics = NDArray[np.float64]
References = Sequence[Sequence[str]]
"""For each line, its one or more references."""


@dataclass(frozen=True)
class Preparation:
    """What is done to a line before it is scored."""

    tokenizer: str = "13a"
    """The name of a sacreBLEU tokeniser. `none` is for text that is already tokenised."""
    lowercase: bool = False


def word_splitter(preparation: Preparation) -> Callable[[str], Words]:
    tokenize = BLEU(tokenize=preparation.tokenizer).tokenizer
    return lambda text: split_words(tokenize(text.lower() if preparation.lowercase else text))


class Metric(ABC):
    max_words: int | None = None
    """The most words that a line may have, for a metric whose cost grows steeply with length."""
    signature: str
    """The settings and version, without which a score cannot be compared."""

    @abstractmethod
    def __init__(self, references: References, preparation: Preparation) -> None: ...

    @abstractmethod
    def statistics(self, hypotheses: Sequence[str]) -> Statistics:
        """One row of sufficient statistics for each line. Rows can be added together."""

    @abstractmethod
    def score(self, totals: Statistics) -> float:
        """The score of the lines whose rows add up to `totals`."""


class WordMetric(Metric):
    """A metric of tokenised lines. By default its score is 100 × `totals[0]` / `totals[1]`."""

    settings: tuple[str, ...] = ()
    """The metric's own entries in its signature."""

    def __init__(self, references: References, preparation: Preparation) -> None:
        self._words = word_splitter(preparation)
        self.references = [[self._words(text) for text in texts] for texts in references]
        counts = {len(texts) for texts in references}
        self.signature = "|".join(
            (
                f"nrefs:{counts.pop() if len(counts) == 1 else 'var'}",
                f"case:{'lc' if preparation.lowercase else 'mixed'}",
                f"tok:{preparation.tokenizer}",
                *self.settings,
                f"hiero:{version('hiero-mt')}",
            )
        )

    def statistics(self, hypotheses: Sequence[str]) -> Statistics:
        lines = zip(hypotheses, self.references, strict=True)
        rows = [self.line_statistics(self._words(text), references) for text, references in lines]
        return np.array(rows, dtype=np.float64)

    def score(self, totals: Statistics) -> float:
        return float(100 * totals[0] / max(totals[1], 1))

    @abstractmethod
    def line_statistics(self, hypothesis: Words, references: Sequence[Words]) -> Sequence[float]:
        """One row of `statistics`."""
