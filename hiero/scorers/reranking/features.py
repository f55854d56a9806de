"""All of the reranker's features for one n-best list."""

import hashlib
import json
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from hiero.scorers.reranking.candidates import Candidates, WordModels
from hiero.scorers.reranking.scores import model1_scores, ngram_scores
from hiero.scorers.reranking.sparse import Name, Occurrences, rules_and_shapes, word_pairs
from hiero.search.results import NBest
from hiero.tuning.bleu import Floats

FEATURE_SETS = ("SC", "AL", "RU")
"""The paper's names for dense scores, aligned word pairs, and rules."""


@dataclass(frozen=True)
class Features:
    """Each candidate's values less the first candidate's, which leaves most sparse ones zero."""

    base: Floats
    """The decoder's score."""
    dense: NDArray[np.float32]
    """The SC set: the decoder's features, then Model 1 and n-gram scores."""
    sparse: sparse.csr_array
    """The AL and RU sets, with columns in the order of `keys`."""
    keys: NDArray[np.uint64]
    """A hash of each sparse feature's name; sorted."""
    is_rule: NDArray[np.bool_]
    """Whether each sparse feature belongs to RU."""


def extract_features(
    nbest: NBest, model: WordModels, sets: Collection[str], dense_names: Iterable[str]
) -> Features:
    """`dense_names` are those of the decoder's features that the reranker uses."""
    columns = list(map(nbest.feature_names.index, dense_names))
    scores = np.array([one.score for one in nbest.hypotheses])
    candidates = Candidates.of([one.words for one in nbest.hypotheses])
    forward, backward = model.lexical_probabilities(nbest.source, candidates.vocabulary)
    dense = np.hstack(
        [
            nbest.feature_matrix()[:, columns],
            model1_scores(candidates, forward, backward),
            ngram_scores(candidates, model.lm),
        ]
    )
    parts = []
    if "AL" in sets:
        parts.append(word_pairs(nbest.source, candidates, backward))
    if "RU" in sets:
        parts.append(
            rules_and_shapes([one.derivation for one in nbest.hypotheses if one.derivation])
        )
    return Features(
        scores - scores[0],
        (dense - dense[0]).astype(np.float32),
        *_count(parts, len(dense)),
    )


def _count(
    parts: Sequence[Occurrences], candidates: int
) -> tuple[sparse.csr_array, NDArray[np.uint64], NDArray[np.bool_]]:
    names = [name for part in parts for name in part.names]
    hashes = np.array([_key(name) for name in names], dtype=np.uint64)
    keys, firsts, merged = np.unique(hashes, return_index=True, return_inverse=True)
    counts = sparse.csr_array((candidates, len(keys)), dtype=np.float32)
    for part in parts:
        cells = part.rows.astype(np.int32), merged[part.columns].astype(np.int32)
        counts += sparse.csr_array((np.ones(len(part.rows), np.float32), cells), counts.shape)
        merged = merged[len(part.names) :]
    counts -= counts[np.zeros(candidates, dtype=np.int32)]
    # A copy lets go of the room that the cancelled entries took.
    return counts.copy(), keys, np.array([names[at][0] != "pair" for at in firsts], dtype=np.bool_)


def _key(name: Name) -> int:
    digest = hashlib.blake2b(json.dumps(name).encode("ascii"), digest_size=8).digest()
    return int.from_bytes(digest, "big")
