"""Turns a user's text into the decoder's words, in the same way for training and translating."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from hiero.corpus.lines import split_words
from hiero.errors import InputError
from hiero.pairs import Links
from hiero.search.sentence import Sentence
from hiero.search.terms import LONG_TERM, Entry, check_entry
from hiero.settings import ModelSettings, TextFormat
from hiero.text.sizes import is_far_too_long
from hiero.text.written import Span, WriteSentence, WrittenText
from hiero.translation.passages import Passage

if TYPE_CHECKING:
    from hiero.text.markup.moses import MosesMarkup
    from hiero.text.raw import RawText
    from hiero.text.structure.documents import Joins


@dataclass(frozen=True)
class Line:
    """The text of a request, cut into the passages that are translated one by one."""

    passages: Sequence[Passage]
    """Never empty: a blank text has one passage with no words."""
    join: Callable[[WriteSentence], WrittenText]
    """Writes the whole translation, given a function that writes each passage's."""
    text: str | None = None
    """The text that the passages were read from. None if their words are not in it, as in trees."""
    markup: MosesMarkup | None = None
    """Moses's markup, if it was removed from the request's text to give `text`."""
    fit: Callable[[str], str | None] = str
    """Makes text of a translation that was taught for the whole. None if it does not fit."""

    def source_spans(self, passage: Passage) -> list[Span | None]:
        """The span of each of a passage's words in the request's text."""
        if self.text is None:
            return [None] * len(passage.sentence.words)
        spans = passage.character_spans(self.text)
        return list(map(self.markup.span_in_line, spans) if self.markup else spans)


def _join_one_passage(write_sentence: WriteSentence) -> WrittenText:
    sentence = write_sentence(0, {})
    return WrittenText(sentence.text, lambda: {0: sentence.locate().tokens})


class Frontend:
    """Hides whether a model takes raw text, tokenised text or trees."""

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
        """A target's words as a metric should count them, with each compound as one word."""
        return self.raw.whole_words(target) if self.raw else target

    def pair(self, source: str, target: str) -> tuple[Sentence, tuple[str, ...], Links]:
        """A pair's source, its target words, and the fixed links that outrank an aligner's."""
        if not self.raw:
            return self.source(source), self.target(target), ()
        source_words, target_words, fixed_links = self.raw.tokenizer.pair(source, target)
        return Sentence(source_words), target_words, fixed_links

    def is_untranslated(self, source: str, target: str) -> bool:
        """Whether a pair must not be counted. Without languages, a copy may be meant."""
        return self.raw is not None and self.raw.is_untranslated(source, target)

    def prose(self, source: Sequence[str], target: Sequence[str]) -> tuple[str, str]:
        """A stored pair's words as a user is shown them."""
        return self.raw.prose(source, target) if self.raw else (" ".join(source), " ".join(target))

    def spellings(self, target: str) -> tuple[str, ...]:
        """A target's words as a user is shown them."""
        return self.raw.target_spellings(target) if self.raw else split_words(target)

    def split(
        self, text: str, format: TextFormat | None = None, joins: Joins | None = None
    ) -> Line:
        """Cuts raw text into its sentences. Tokenised text or a tree is one passage."""
        if not self.raw:
            is_tree = self.settings.source_format == "tree"
            return Line([Passage(self.source(text))], _join_one_passage, None if is_tree else text)
        from hiero.translation.raw_passages import RawPassage

        document = self.raw.read(text, format, joins)
        passages = [RawPassage(segment, self.raw) for segment in document.segments]
        return Line(passages or [Passage(Sentence(()))], document.write, text, fit=document.fit)

    def key(self, line: str) -> str:
        """The key of a stored lesson: raw text itself, or else its words or its tree."""
        if self.raw:
            return line
        if self.settings.source_format != "tree":
            return " ".join(split_words(line))
        from hiero.syntax.penn import format_tree, parse_tree

        tree = parse_tree(line)
        return format_tree(tree) if tree else ""

    def term(self, source: str, target: str) -> Entry:
        """A term's source and target words, checked for use as a glossary entry."""
        if is_far_too_long(source) or is_far_too_long(target):
            raise InputError(LONG_TERM)
        if self.raw:
            return check_entry(self.raw.tokenizer.term_words(source, target))
        return check_entry((split_words(source), split_words(target)))

    def fold(self, word: str) -> str:
        """A word as the glossary holds it. In raw text, case does not count."""
        return self.raw.tokenizer.fold(word) if self.raw else word

    def spell(self, words: Sequence[str]) -> list[str]:
        """Source words in the form in which terms are matched."""
        return self.raw.spell(words) if self.raw else [f" {word}" for word in words]

    def as_taught(self, target: str) -> str:
        """A lesson's target as it is stored and given back."""
        return target if self.raw else " ".join(split_words(target))

    @property
    def prefix_finder(self) -> Callable[[str], int] | None:
        """Gives the length of a log's prefix to a line. Only raw text has such a thing."""
        if not self.raw:
            return None
        from hiero.text.structure.logs import prefix_length

        return prefix_length

    @cached_property
    def raw(self) -> RawText | None:
        """The model's tokeniser and conventions, or None if it does not take raw text."""
        source_lang, target_lang = self.settings.source_lang, self.settings.target_lang
        if not (source_lang and target_lang):
            return None
        from hiero.text.raw import RawText

        return RawText(self._text_folder, source_lang, target_lang)
