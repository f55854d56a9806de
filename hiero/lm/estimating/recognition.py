"""Telling whether a language model was estimated from a text, and from nothing else."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from hiero.lm.estimating.counting import BEGIN_ID, count_ngrams, number_words
from hiero.lm.estimating.smoothing import smooth_unigrams
from hiero.lm.guarded import NgramModel
from hiero.lm.layouts.binary import Header
from hiero.lm.loading import load_within
from hiero.lm.words import END, lm_word
from hiero.lm.workspace import open_workspace
from hiero.resources import Resources

_TOLERANCE = 1e-4


def is_made_from(path: Path, sentences: Iterable[Sequence[str]], resources: Resources) -> bool:
    """Whether the file is the unpruned Kneser-Ney model of some subset of `sentences`.

    The sentences whose n-grams are all in the model must account for every n-gram that it has. They
    must also give the same unigram probabilities, which another toolkit's smoothing would not.
    """
    fits = path.stat().st_size <= resources.memory // 2
    model = load_within(path, None if fits else resources.memory // 8)
    with path.open("rb") as file:
        sizes = Header.read(file).counts
    with open_workspace(resources) as workspace:
        known = (sentence for sentence in sentences if _knows(model, sentence))
        text = number_words(known, workspace)
        if len(text.vocabulary) != sizes[0]:
            return False
        counts = count_ngrams(text, model.order, workspace)
        if tuple(counts.sizes) != sizes:
            return False
    start, after = model.new_state(), model.new_state()
    model.NullContextWrite(start)
    found = [model.BaseScore(start, word.decode(), after) for word in text.vocabulary]
    errors = abs(np.log10(smooth_unigrams(counts)["prob"]) - found)
    return bool(np.delete(errors, BEGIN_ID).max() < _TOLERANCE)


def _knows(model: NgramModel, sentence: Sequence[str]) -> bool:
    """Whether every word is scored with as long a history as the model's order allows."""
    before, after = model.new_state(), model.new_state()
    model.BeginSentenceWrite(before)
    order = model.order
    for length, word in enumerate((*map(lm_word, sentence), END), 2):
        if model.BaseFullScore(before, word, after).ngram_length < min(length, order):
            return False
        before, after = after, before
    return True
