"""A trained reranker, and its file."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.arrays import read_arrays, write_arrays
from hiero.scorers.reranking.candidates import WordModels
from hiero.scorers.reranking.features import Features, extract_features
from hiero.scorers.reranking.scores import EXTRA_SCORES
from hiero.search.results import NBest
from hiero.tuning.bleu import Floats


@dataclass(frozen=True)
class Voters:
    """The perceptron's weights after each epoch, as additions to the decoder's score."""

    dense: Floats
    """Shape (dense features, voters)."""
    keys: NDArray[np.uint64]
    """The sparse features that have weights; sorted."""
    sparse: Floats
    """Shape (keys, voters)."""

    def votes(self, features: Features) -> NDArray[np.intp]:
        """How many voters put each candidate first."""
        at = np.searchsorted(self.keys, features.keys)
        known = at < len(self.keys)
        known[known] = self.keys[at[known]] == features.keys[known]
        weights = np.zeros((len(at), self.sparse.shape[1]))
        weights[known] = self.sparse[at[known]]
        scores = features.base[:, None] + features.dense @ self.dense + features.sparse @ weights
        return np.bincount(scores.argmax(axis=0), minlength=len(scores))


@dataclass(frozen=True)
class Reranker:
    size: int
    """The length of the n-best lists that it was trained on, and that it needs."""
    feature_sets: tuple[str, ...]
    base_weights: Mapping[str, float]
    """The decoder's weights when it was trained, in the order of the decoder's features."""
    voters: Voters

    @property
    def needs_derivations(self) -> bool:
        return "RU" in self.feature_sets

    def fits(self, weights: Mapping[str, float]) -> bool:
        """A reranker corrects one set of weights, and must not be used with another."""
        return self.base_weights.items() <= weights.items()

    def rerank(self, nbest: NBest, model: WordModels) -> tuple[int, NDArray[np.intp]]:
        """The winner, and each candidate's votes. The decoder's order breaks a tie."""
        # The model may have features that are newer than the reranker.
        features = extract_features(nbest, model, self.feature_sets, self.base_weights)
        votes = self.voters.votes(features)
        return int(votes.argmax()), votes

    def save(self, path: Path) -> None:
        arrays = {
            "size": self.size,
            "feature_sets": self.feature_sets,
            "base_names": list(self.base_weights),
            "base_weights": list(self.base_weights.values()),
            **asdict(self.voters),
        }
        write_arrays(path, arrays, compressed=True)

    @classmethod
    def load(cls, path: Path) -> "Reranker":
        with read_arrays(path, "delete it, or run `hiero tune --rerank` again") as arrays:
            names, weights = arrays["base_names"].tolist(), arrays["base_weights"].tolist()
            voters = Voters(arrays["dense"], arrays["keys"], arrays["sparse"])
            rows, count = voters.dense.shape
            expected = (len(names) + EXTRA_SCORES, (len(voters.keys), count))
            if (rows, voters.sparse.shape) != expected:
                raise ValueError("its arrays disagree")
            return cls(
                int(arrays["size"]),
                tuple(arrays["feature_sets"].tolist()),
                dict(zip(names, weights, strict=True)),
                voters,
            )
