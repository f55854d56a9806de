"""Finds the texts that are not in their side's language, with the detector CLD2.

The detector cannot tell the language of many short texts. If a side has much foreign text, those
are judged by whether their words are commoner in the foreign texts than in the others.
"""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain, compress

import numpy as np
import pycld2
from numpy.typing import NDArray

from hiero.corpus.languages import base_language
from hiero.screening.surface import prose

_ALIKE = (
    *(("no", "nb", "nn", "da"), ("hr", "bs", "sr"), ("id", "ms"), ("cs", "sk"), ("es", "gl")),
    *(("hi", "bh", "mr", "ne"), ("iw", "he"), ("jw", "jv"), ("tl", "fil"), ("en", "sco")),
    *(("nl", "af"), ("xh", "zu")),
)
"""Languages that the detector confuses, or has under an old code. Each first code is its own."""
_FAMILY = {code: family[0] for family in _ALIKE for code in family}
_UNKNOWN = "un"
_LONG_TEXT = 40
"""The characters of a text that can be called foreign even if few others are."""
_MUCH, _FEWEST = 0.04, 3
"""The share and the number of foreign texts from which a side has much of them."""
_LEAST_EVIDENCE = 2.0
_NEIGHBOURS = 9


class Side:
    """One side of a block of pairs."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = list(map(prose, texts))
        self._codes = list(map(_detected, self._texts))

    def commonest(self) -> str | None:
        """The language of most of the texts that have a clear one, if they are many."""
        known = Counter(code for code in self._codes if code != _UNKNOWN)
        least = max(_FEWEST, len(self._codes) / 4, known.total() // 2 + 1)
        return next((code for code, count in known.items() if count >= least), None)

    def has(self, language: str | None) -> bool:
        return language in self._codes

    def foreign(self, expected: str | None) -> NDArray[np.bool_]:
        """Which texts are in another language, even when the detector is told to expect this.

        A text whose words are mostly those of the side's own texts is not foreign.
        """
        if expected is None:
            return np.zeros(len(self._texts), np.bool_)
        fine = expected, _UNKNOWN
        is_own = np.array([code == expected for code in self._codes])
        words = [text.lower().split() for text in self._texts]
        own = Counter(chain.from_iterable(compress(words, is_own)))
        found: NDArray[np.bool_] = np.array(
            [
                code not in fine
                and sum(word in own for word in words[at]) <= len(words[at]) / 2
                and _detected(self._texts[at], expected) not in fine
                for at, code in enumerate(self._codes)
            ]
        )
        if found.sum() < max(_FEWEST, _MUCH * len(found)):
            found &= np.array([len(text) >= _LONG_TEXT for text in self._texts])
            return found
        foreign = Counter(chain.from_iterable(compress(words, found)))
        found |= ~is_own & (_foreignness(words, foreign, own) > _LEAST_EVIDENCE)
        # Amid foreign texts, one that is too short to tell is foreign too.
        around = np.convolve(found, np.ones(_NEIGHBOURS))[_NEIGHBOURS // 2 :][: len(found)]
        found |= ~is_own & (around >= _NEIGHBOURS - 2)
        return found


def _foreignness(
    texts: Sequence[Sequence[str]], foreign: Counter[str], own: Counter[str]
) -> NDArray[np.float64]:
    """The log odds of each text's words, between the foreign texts and the side's own."""
    share = (foreign.total() + 1) / (foreign.total() + own.total() + 2)
    odds = {
        word: math.log((foreign[word] / share + 1) / (own[word] / (1 - share) + 1))
        for word in (*foreign, *own)
    }
    # A word that no foreign text has speaks a little for the side's own language.
    return np.array([sum(odds.get(word, -share) for word in text) for text in texts])


def detectable(language: str | None) -> str | None:
    """The detector's code for a language, or None if it does not know the language."""
    known = {_family(code) for name, code in pycld2.LANGUAGES if name in pycld2.DETECTED_LANGUAGES}
    return code if language and (code := _family(language)) in known else None


def _detected(text: str, hint: str | None = None) -> str:
    try:
        hints = {"hintLanguage": hint} if hint else {}
        is_reliable, _, ((_, code, _, _), *_) = pycld2.detect(text, isPlainText=True, **hints)
    except pycld2.error:  # It refuses letters that are newer than its tables.
        return _UNKNOWN
    return _family(code) if is_reliable else _UNKNOWN


def _family(code: str) -> str:
    return _FAMILY.get(base := base_language(code), base)
