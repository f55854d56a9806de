"""The options of tuning, and its result."""

from dataclasses import dataclass
from typing import Literal

from hiero.scorers.effort import Effort
from hiero.settings import DecodeOptions

Method = Literal["risk", "mira", "mert", "simplex"]


@dataclass(frozen=True)
class TuneOptions:
    method: Method = "risk"
    rounds: int = 6
    """The most times that the weights are optimised. With none, they stay as they are."""
    nbest: int = 100
    """How many translations of each sentence a round adds to the pool."""
    seed: int = 1
    """For the networks that are learned, and for every optimiser but `risk`."""
    beam: int = DecodeOptions.beam
    rerank: bool = False
    context: bool = True
    """Whether to learn the scorers that the model lacks."""
    effort: Effort | None = None
    """If given, the networks are learned anew at this size, even if the model has them."""
    max_loss: float | None = None
    """The dev BLEU that a narrower search may lose. If given, it narrows even with no rounds."""
    zeroed: tuple[str, ...] = ()
    """Features whose weights are held at zero, to measure what they add."""


@dataclass(frozen=True)
class TuneSummary:
    dev_bleu: float
    """The BLEU of the weights that were kept, without the reranker, on the model's own tokens."""
    start_bleu: float
    rounds: int
    reranker_bleu: float | None = None
    """The reranker's cross-validated dev BLEU, or None if no reranker was stored."""
