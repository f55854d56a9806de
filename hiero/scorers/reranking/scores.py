"""The scores that the SC feature set adds to the decoder's. All are natural logarithms."""

import math

import numpy as np

from hiero.lm.guarded import NgramModel
from hiero.lm.words import lm_word
from hiero.scorers.reranking.candidates import Candidates
from hiero.tuning.bleu import Floats

NGRAM_ORDERS = 4
EXTRA_SCORES = 2 + NGRAM_ORDERS
_LEAST_PROBABILITY = 1e-6


def model1_scores(candidates: Candidates, forward: Floats, backward: Floats) -> Floats:
    """IBM Model 1 in both directions: each word is explained by the whole other sentence."""
    rows, columns = len(candidates.ids), len(candidates.vocabulary) + 1
    cells = np.arange(rows)[:, None] * columns + candidates.ids
    counts = np.bincount(cells.ravel(), minlength=rows * columns).reshape(rows, columns)
    counts[:, 0] = 1
    target_words = np.log(np.maximum(forward[:, 1:].mean(axis=0), _LEAST_PROBABILITY))
    source_words = counts @ backward[1:].T / (candidates.lengths[:, None] + 1)
    return np.column_stack(
        [
            counts[:, 1:] @ target_words,
            np.log(np.maximum(source_words, _LEAST_PROBABILITY)).sum(axis=1),
        ]
    )


def ngram_scores(candidates: Candidates, lm: NgramModel | None) -> Floats:
    """Each candidate's LM score when a word sees no history, one word, two words and three."""
    scores = np.zeros((len(candidates.ids), NGRAM_ORDERS))
    if lm is None:
        return scores
    spellings = ["</s>", *map(lm_word, candidates.vocabulary)]
    rows, places = np.nonzero(np.arange(candidates.ids.shape[1] - 1) <= candidates.lengths[:, None])
    words = candidates.ids[rows, places + 1]
    new_state = lm.new_state
    states, start = [new_state()], new_state()
    lm.NullContextWrite(states[0])
    lm.BeginSentenceWrite(start)
    histories = np.zeros_like(words)
    for order in range(NGRAM_ORDERS):
        # Each distinct n-gram is scored once. Its state is the next word's history, one order up.
        keys, ngrams = np.unique(histories * len(spellings) + words, return_inverse=True)
        after = [new_state() for _ in keys]
        log10s = [
            lm.BaseScore(states[key // len(spellings)], spellings[key % len(spellings)], state)
            for key, state in zip(keys.tolist(), after, strict=True)
        ]
        scores[:, order] = np.bincount(rows, np.array(log10s)[ngrams]) * math.log(10)
        states = [*after, start]
        histories = np.where(places == 0, len(after), np.roll(ngrams, 1))
    return scores
