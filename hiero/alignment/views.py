"""Views: the forms in which an aligner sees a pair, as stems or words, punctuated or not.

Watanabe et al. (IWSLT 2006, section 4.2) align each view, and extract rules from them all.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from hiero.alignment.stems import stemmer
from hiero.pairs import Links

_NAME = re.compile(r"(word|prefix|stem-[a-z]{2,3}-[a-z]{2,3})(_bare-source|_bare-both)?")


@dataclass(frozen=True)
class ViewedPair:
    """A pair as one view shows it."""

    source: tuple[str, ...]
    target: tuple[str, ...]
    rows: Sequence[int]
    """Each source word's position in the original pair. `columns` is the same for the target."""
    columns: Sequence[int]

    def narrow(self, links: Links) -> Links:
        """Maps the original pair's links to this view, dropping the links of omitted words."""
        rows, columns = ({at: n for n, at in enumerate(kept)} for kept in (self.rows, self.columns))
        return tuple((rows[i], columns[j]) for i, j in links if i in rows and j in columns)

    def widen(self, links: Links) -> Links:
        """Maps this view's links back to positions in the original pair."""
        return tuple((self.rows[i], self.columns[j]) for i, j in links)


@dataclass(frozen=True)
class View:
    words: str
    """`word`, `prefix`, or `stem-` and the two languages, as in `stem-de-en`."""
    bare: str = ""
    """Which sides lose their punctuation: `source`, `both`, or an empty string for neither."""

    @classmethod
    def parse(cls, name: object) -> "View":
        if not (isinstance(name, str) and _NAME.fullmatch(name)):
            raise ValueError(f"no view of a pair is named {name!r}")
        words, _, bare = name.partition("_bare-")
        return cls(words, bare)

    @property
    def name(self) -> str:
        return f"{self.words}_bare-{self.bare}" if self.bare else self.words

    @property
    def form(self) -> Literal["word", "prefix"]:
        return "prefix" if self.words == "prefix" else "word"

    @property
    def languages(self) -> list[str]:
        """The source and target language of a view of stems. Any other view has none."""
        return self.words.split("-")[1:]

    @property
    def changes_pairs(self) -> bool:
        return bool(self.bare or self.languages)

    def of(self, source: Sequence[str], target: Sequence[str]) -> ViewedPair:
        rows, columns = _kept(source, bool(self.bare)), _kept(target, self.bare == "both")
        source_stem, target_stem = self._stemmers
        return ViewedPair(
            tuple(source_stem(source[at]) for at in rows),
            tuple(target_stem(target[at]) for at in columns),
            rows,
            columns,
        )

    @cached_property
    def _stemmers(self) -> list[Callable[[str], str]]:
        return list(map(stemmer, self.languages)) or [str, str]


def _kept(words: Sequence[str], is_bare: bool) -> Sequence[int]:
    """The positions of the words that a view keeps. A side of only punctuation is kept whole."""
    everything = range(len(words))
    if not is_bare:
        return everything
    return [at for at in everything if not _is_punctuation(words[at])] or everything


def _is_punctuation(word: str) -> bool:
    return all(unicodedata.category(letter)[0] == "P" for letter in word)
