"""From a user's text to the decoder's words and back, alike in training and in translating."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hiero.corpus.lines import split_words
from hiero.pairs import Links
from hiero.search.sentence import Sentence
from hiero.search.terms import Entry, check_entry
from hiero.settings import ModelSettings, TextFormat
from hiero.translation.passages import Passage

if TYPE_CHECKING:
    from hiero.text.raw import RawText
    from hiero.text.structure.documents import Joins

Write = Callable[[int, Mapping[Any, str]], str]
"""Gives the translation of the passage with this number, given that of its atoms' branches."""


@dataclass(frozen=True)
class Line:
    passages: Sequence[Passage]
    """Never empty."""
    join: Callable[[Write], str]


class Frontend:
    def __init__(self, settings: ModelSettings, text_folder: Path) -> None:
        self.settings = settings
        self._text_folder = text_folder

    def source(self, line: str) -> Sentence:
        """The whole line as one sentence."""
        if self.settings.source_format != "tree":
            return Sentence(
                self.raw.tokenizer.source_words(line) if self.raw else split_words(line)
            )
        from hiero.syntax.penn import parse_tree

        tree = parse_tree(line)
        if tree and self.settings.head_final:
            from hiero.syntax.head_final import head_finalize

            tree = head_finalize(tree, self.settings.head_final)
        return Sentence(tree.words() if tree else (), tree)

    def target(self, line: str) -> tuple[str, ...]:
        return self.raw.tokenizer.target_words(line) if self.raw else split_words(line)

    def whole_words(self, target: tuple[str, ...]) -> tuple[str, ...]:
        """A target's words as a score should count them: a compound is one."""
        return self.raw.whole_words(target) if self.raw else target

    def pair(self, source: str, target: str) -> tuple[Sentence, tuple[str, ...], Links]:
        """Also gives the links that are certain, which outrank an aligner's."""
        if not self.raw:
            return self.source(source), self.target(target), ()
        source_words, target_words, fixed_links = self.raw.tokenizer.pair(source, target)
        return Sentence(source_words), target_words, fixed_links

    def prose(self, source: Sequence[str], target: Sequence[str]) -> tuple[str, str]:
        """A stored pair's words as a user is shown them."""
        return self.raw.prose(source, target) if self.raw else (" ".join(source), " ".join(target))

    def spellings(self, target: str) -> tuple[str, ...]:
        """A target's words as a user is shown them."""
        return self.raw.target_spellings(target) if self.raw else split_words(target)

    def split(
        self, text: str, format: TextFormat | None = None, joins: Joins | None = None
    ) -> Line:
        if not self.raw:
            return Line([Passage(self.source(text))], lambda write: write(0, {}))
        from hiero.translation.raw_passages import RawPassage

        document = self.raw.read(text, format, joins)
        passages = [RawPassage(segment, self.raw) for segment in document.segments]
        return Line(passages or [Passage(Sentence(()))], document.write)

    def key(self, line: str) -> str:
        """What a lesson is found by: raw text itself, or else its words or its tree."""
        if self.raw:
            return line
        if self.settings.source_format != "tree":
            return " ".join(split_words(line))
        from hiero.syntax.penn import format_tree, parse_tree

        tree = parse_tree(line)
        return format_tree(tree) if tree else ""

    def term(self, source: str, target: str) -> Entry:
        if self.raw:
            return check_entry(self.raw.tokenizer.term_words(source, target))
        return check_entry((split_words(source), split_words(target)))

    def fold(self, word: str) -> str:
        """The form in which the glossary holds a term's words: in raw text, case does not count."""
        return self.raw.tokenizer.fold(word) if self.raw else word

    def spell(self, words: Sequence[str]) -> list[str]:
        """The form in which terms are matched."""
        return self.raw.spell(words) if self.raw else [f" {word}" for word in words]

    def as_taught(self, target: str) -> str:
        return target if self.raw else " ".join(split_words(target))

    @cached_property
    def raw(self) -> RawText | None:
        source_lang, target_lang = self.settings.source_lang, self.settings.target_lang
        if not (source_lang and target_lang):
            return None
        from hiero.text.raw import RawText

        return RawText(self._text_folder, source_lang, target_lang)
