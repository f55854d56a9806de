"""The interface that every numbered tokeniser has."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from hiero.corpus.lines import split_words
from hiero.pairs import Links
from hiero.settings import TextFormat
from hiero.text.conventions.language import Language
from hiero.text.tokens.spelling import visible_tokens
from hiero.text.tokens.token import Token

Words = tuple[str, ...]


class Tokenizer(ABC):
    """Turns the raw text of one language pair into a grammar's words.

    `forget` subtracts the counts of the words that a pair gives, so these must be the words that
    the pair was added as. What `source_words`, `target_words`, `pair`, `term_words` and `fold`
    return is therefore part of the stored format, and a change to it needs a new number.
    """

    def __init__(self, source: Language, target: Language) -> None:
        self.source, self.target = source, target

    @classmethod
    def language(cls, code: str, conventions: Mapping[str, Any], tables: Path | None) -> Language:
        """Builds one side's `Language` from conventions that were stored for this tokeniser."""
        return Language(code, conventions, tables)

    # The words that a model stores.

    @abstractmethod
    def source_words(self, line: str) -> Words:
        """The words of a whole source line, which may hold several sentences."""

    @abstractmethod
    def target_words(self, line: str) -> Words:
        """The words of a whole target line, with compounds split into their parts."""

    @abstractmethod
    def pair(self, source: str, target: str) -> tuple[Words, Words, Links]:
        """The source words, the target words, and the fixed links between copies of an atom."""

    @abstractmethod
    def term_words(self, source: str, target: str) -> tuple[Words, Words]:
        """A term's source words, with atoms spelled out, and its target words as written."""

    @abstractmethod
    def fold(self, word: str) -> str:
        """The caseless form under which the glossary keeps a source word."""

    @staticmethod
    @abstractmethod
    def scan(text: str, format: TextFormat | None, language: Language) -> list[Token]:
        """Cuts a text into tokens. Each half of a pair has its partner, and pairs nest."""

    def line_tokens(self, line: str, language: Language) -> list[Token]:
        """The tokens that the search sees in a line, however the line is wrapped."""
        return visible_tokens(self.scan(" ".join(split_words(line)), None, language))

    # Reading a text to translate it.

    @abstractmethod
    def words_of_source(self, tokens: Sequence[Token]) -> Words:
        """For each visible token, the word that the grammar is likeliest to know.

        Also sets `is_emphatic` on the tokens whose capitals the writer must restore.
        """

    @abstractmethod
    def words_of_target(self, tokens: Sequence[Token]) -> Words:
        """For each visible token, its word without the capitals that the writer puts back."""

    @abstractmethod
    def untyped_atoms(self, atoms: Sequence[int]) -> Sequence[int]:
        """The positions, among `atoms`, of the atoms that the grammar takes for plain words."""

    @abstractmethod
    def glossary_keys(self, text: str, spellings: Sequence[str]) -> Iterable[str]:
        """The folded words that a glossary entry may start with, if it matches this sentence."""

    @abstractmethod
    def lesson_key(self, text: str) -> str:
        """The text of a lesson that may serve for `text`, though its white space differs."""
