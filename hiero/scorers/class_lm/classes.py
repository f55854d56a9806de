"""Learns word classes and their language model, and looks up a word's class."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from hiero._native import WordList
from hiero.arrays import pack_words, read_arrays, write_arrays
from hiero.checksums import replace_recorded
from hiero.errors import InputError
from hiero.lm.forms import Form, form_by_size
from hiero.resources import Progress, Resources
from hiero.scorers.class_lm.exchange import cluster
from hiero.scorers.sampling import affordable, sample

if TYPE_CHECKING:
    from hiero.lm.estimating.estimation import LmSummary

_CLASS_COUNT = 150
_LM_ORDER = 6
_LM_SAMPLE_WORDS = 4_000_000
_BYTES_PER_WORD = 60
_LM_NGRAMS = 1_500_000  # Pruning a large model of classes this far does not raise its perplexity.
_CLUSTERED_WORDS = 1_000_000
_MAX_VOCABULARY = 20_000
_LEAST_COUNT = 5
"""A rarer word's ending says more of its gender, case and number than its few neighbours do."""
_LONGEST_ENDING, _LEAST_ENDING_COUNT = 4, 10


class WordClasses:
    """The class of each word. A rare or unknown word takes the class of its ending."""

    def __init__(self, path: Path) -> None:
        with read_arrays(path) as arrays:
            self._entries = WordList(arrays["words"].tobytes())
            self._classes = bytes(arrays["classes"].tolist())
            [self._rare] = bytes([int(arrays["rare_class"])])
            if len(self._classes) != len(self._entries):
                raise ValueError("the classes do not fit the words")

    def name(self, word: str) -> str:
        """The token that stands for `word` in the class language model."""
        place = self._entries.find(_entry(word, self._entries))
        return str(self._rare if place is None else self._classes[place])


def _endings(word: str) -> list[str]:
    """The word's endings, longest first, spelled so that they show its case and are no words."""
    mark = "^ " if word[:1].isupper() else "_ "
    lengths = range(min(_LONGEST_ENDING, len(word) - 1), -1, -1)
    return [mark + word[len(word) - length :] for length in lengths]


def _entry(word: str, known: Container[str]) -> str:
    """The word if it is known, or else its longest known ending, or else nothing."""
    return word if word in known else next((one for one in _endings(word) if one in known), "")


def train_class_lm(
    sentences: Callable[[], Iterable[Sequence[str]]],
    classes_path: Path,
    lm_path: Path,
    resources: Resources,
) -> None:
    """Writes the file that `WordClasses` reads and a KenLM binary, from a sample of the text."""
    text = _sample(sentences(), resources)
    # The classes appear last, so a first run that is interrupted leaves no usable half.
    with replace_recorded(classes_path) as unfinished:
        write_arrays(unfinished, _learn_classes(text, resources.progress))
        estimate_class_lm(text, WordClasses(unfinished), lm_path, resources)


def estimate_class_lm(
    sentences: Iterable[Sequence[str]],
    classes: WordClasses,
    path: Path,
    resources: Resources,
    form: Form | None = None,
) -> LmSummary:
    """Writes the language model of existing classes, from a sample of `sentences`."""
    from hiero.lm.estimating.estimation import estimate  # Translating needs only WordClasses.

    text = _sample((map(classes.name, sentence) for sentence in sentences), resources)
    resources = replace(resources, memory=resources.memory // 4)  # The samples hold the rest.
    return estimate(
        text, _LM_ORDER, path, resources, form or partial(form_by_size, most_ngrams=_LM_NGRAMS)
    )


def _sample(sentences: Iterable[Iterable[str]], resources: Resources) -> list[tuple[str, ...]]:
    limit = affordable(_LM_SAMPLE_WORDS, _BYTES_PER_WORD, resources)
    text = sample((tuple(map(sys.intern, words)) for words in sentences), len, limit)
    if not text:
        raise InputError("there is no text to learn word classes from")
    return text


def _learn_classes(text: list[tuple[str, ...]], progress: Progress) -> dict[str, NDArray[np.uint8]]:
    text = sample(text, len, max(_CLUSTERED_WORDS, *map(len, text)))
    counts = Counter(chain.from_iterable(text))
    entries = _entries(counts)
    totals: Counter[str] = Counter()
    for word, count in counts.items():
        totals[entries[word]] += count
    words = [entry for entry, _ in totals.most_common() if entry]
    numbers = {entry: number for number, entry in enumerate(words, 1)}
    rare = len(words) + 1  # All other words are clustered as one.
    ids = {word: numbers.get(entry, rare) for word, entry in entries.items()}
    numbered = [0]
    for sentence in text:
        numbered += map(ids.__getitem__, sentence)
        numbered.append(0)
    classes = cluster(np.array(numbered), _CLASS_COUNT, progress).astype(np.uint8)
    # If no word is rare, unknown words take the class of the least frequent word.
    return {"words": pack_words(words), "classes": classes[1:rare], "rare_class": classes[-1, ...]}


def _entries(counts: Counter[str]) -> dict[str, str]:
    """What each word is clustered as: itself, or an ending that enough rare words share."""
    common = counts.most_common(_MAX_VOCABULARY)
    known = {word for word, count in common if count >= _LEAST_COUNT}
    left = counts.keys() - known
    for length in range(_LONGEST_ENDING, -1, -1):
        endings = {word: _endings(word)[-1 - length] for word in left if len(word) > length}
        totals: Counter[str] = Counter()
        for word, ending in endings.items():
            totals[ending] += counts[word]
        known |= {ending for ending, total in totals.items() if total >= _LEAST_ENDING_COUNT}
        left = {word for word in left if endings.get(word) not in known}
    return {word: _entry(word, known) for word in counts}
