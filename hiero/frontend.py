"""From a user's line to the decoder's words and back, alike in training and in translating."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from hiero.corpus.lines import split_words
from hiero.search.sentence import Sentence
from hiero.search.terms import Entry, check_entry
from hiero.settings import ModelSettings
from hiero.syntax.penn import format_tree, parse_tree

if TYPE_CHECKING:
    from hiero.text.raw import RawText


@dataclass(frozen=True)
class Line:
    sentences: Sequence[Sentence]
    verbatim: Sequence[Collection[int]]
    """For each sentence, the positions of words that must be copied through."""
    join: Callable[[Sequence[Sequence[str]]], str]
    """Makes the output line from each sentence's translation."""


class Frontend:
    def __init__(self, settings: ModelSettings, text_folder: Path) -> None:
        self._settings = settings
        self._text_folder = text_folder

    def source(self, line: str) -> Sentence:
        """The whole line as one sentence."""
        if self._settings.source_format != "tree":
            return Sentence(self._raw.source_words(line) if self._raw else split_words(line))
        tree = parse_tree(line)
        if tree and self._settings.head_final:
            from hiero.syntax.head_final import head_finalize

            tree = head_finalize(tree, self._settings.head_final)
        return Sentence(tree.words() if tree else (), tree)

    def target(self, line: str) -> tuple[str, ...]:
        return self._raw.target_words(line) if self._raw else split_words(line)

    def split(self, line: str) -> Line:
        if not self._raw:
            return Line([self.source(line)], [()], lambda sentences: " ".join(sentences[0]))
        split = self._raw.split(line)
        if not split.sentences:
            return Line([Sentence(())], [()], lambda _: "")
        return Line([Sentence(words) for words in split.sentences], split.verbatim, split.join)

    def key(self, line: str) -> str:
        """The same for lines that differ only in spacing, or in how one tree is written."""
        if self._settings.source_format != "tree":
            return " ".join(split_words(line))
        tree = parse_tree(line)
        return format_tree(tree) if tree else ""

    def term(self, source: str, target: str) -> Entry:
        if self._raw:
            return check_entry(self._raw.term_words(source, target))
        return check_entry((split_words(source), split_words(target)))

    def fold(self, word: str) -> str:
        """The form in which a term's words are matched: in raw text, case does not count."""
        return word.casefold() if self._raw else word

    def as_taught(self, target: str) -> str:
        """How a taught target comes back: on one line, and if raw with its own spacing."""
        if self._raw:
            return target.replace("\r\n", " ").replace("\n", " ").replace("\r", " ")
        return " ".join(split_words(target))

    @cached_property
    def _raw(self) -> RawText | None:
        source_lang, target_lang = self._settings.source_lang, self._settings.target_lang
        if not (source_lang and target_lang):
            return None
        from hiero.text.raw import RawText

        return RawText(self._text_folder, source_lang, target_lang)
