"""The raw text of a language pair, handled the same way in training and in translating."""

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from pathlib import Path
from typing import Self

import regex

from hiero.corpus.languages import base_language
from hiero.corpus.lines import split_words
from hiero.errors import InputError
from hiero.pairs import Links
from hiero.settings import TextFormat
from hiero.text.conventions.language import Language
from hiero.text.morphology.compounds import merge_compound_parts
from hiero.text.scanning.scanner import scan
from hiero.text.structure.documents import Document, Joins, Reader
from hiero.text.tokenizers import words
from hiero.text.tokenizers.atom_links import match_atoms
from hiero.text.tokens.patterns import ALNUM
from hiero.text.tokens.token import Token
from hiero.text.writing.stored import as_prose

_SPACED = regex.compile(rf"[{ALNUM}\p{{M}}]{{2}}", regex.VERSION1)


class RawText:
    """Fixed once trained, so that a pair is always removed as the words it was added as."""

    def __init__(self, folder: Path, source_lang: str, target_lang: str) -> None:
        self.target = Language.load(folder, "target", base_language(target_lang))
        self.source = Language.load(folder, "source", base_language(source_lang), self.target)
        self.has_atoms = self.source.version > 1
        """Whether the grammar knows atoms by their types."""

    @classmethod
    def train(
        cls,
        folder: Path,
        source_lang: str,
        target_lang: str,
        pairs: Iterable[tuple[str, str]],
        *,
        splits_compounds: bool = True,
    ) -> Self:
        """Learns both sides' conventions, and writes them to `folder`."""
        from hiero.text.training.conventions import learn_conventions

        learn_conventions(
            folder, _checked(source_lang), _checked(target_lang), pairs, splits_compounds
        )
        return cls(folder, source_lang, target_lang)

    def source_words(self, line: str) -> tuple[str, ...]:
        if not self.has_atoms:
            from hiero.text.tokenizers import version1

            return version1.source_words(self.source, line)
        return words.source_words(line_tokens(line, self.source), self.source)

    def target_words(self, line: str) -> tuple[str, ...]:
        if not self.has_atoms:
            from hiero.text.tokenizers import version1

            return version1.target_words(self.target, line)
        return tuple(chain(*words.target_parts(line_tokens(line, self.target), self.target)))

    def whole_words(self, target: Sequence[str]) -> tuple[str, ...]:
        return merge_compound_parts(target)

    def pair(self, source: str, target: str) -> tuple[tuple[str, ...], tuple[str, ...], Links]:
        """Both sides' words, and the links between their atoms."""
        if not self.has_atoms:
            return self.source_words(source), self.target_words(target), ()
        one, other = line_tokens(source, self.source), line_tokens(target, self.target)
        parts = words.target_parts(other, self.target)
        starts = list(accumulate(map(len, parts), initial=0))
        fixed_links = tuple((at, starts[place]) for at, place in match_atoms(one, other))
        return words.source_words(one, self.source), tuple(chain(*parts)), fixed_links

    def target_spellings(self, line: str) -> tuple[str, ...]:
        return tuple(token.text for token in line_tokens(line, self.target))

    def prose(self, source: Sequence[str], target: Sequence[str]) -> tuple[str, str]:
        """A stored pair as text to read. Its atoms are gone, and only their places show."""
        return as_prose(source, self.source), as_prose(target, self.target)

    def term_words(self, source: str, target: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The source as it is matched, with its atoms spelled out, and the target as written."""
        if not self.has_atoms:
            from hiero.text.tokenizers import version1

            return (
                version1.term_words(self.source, source, is_source=True),
                version1.term_words(self.target, target, is_source=False),
            )
        return tuple(map(words.spelling, line_tokens(source, self.source))), split_words(target)

    def fold(self, word: str) -> str:
        return self.source.letters.fold(word) if self.has_atoms else word.casefold()

    def spell(self, words: Sequence[str]) -> list[str]:
        """How terms are compared: folded, and however they were cut into words."""
        folded = [self.fold(word).replace("’", "'") for word in words]
        return [
            f" {word}" if _SPACED.fullmatch(before[-1:] + word[:1]) else word
            for before, word in zip(["", *folded], folded, strict=False)
        ]

    def read(self, text: str, format: TextFormat | None, joins: Joins | None = None) -> Document:
        return Reader(self.source, self.target, format, joins).read(text)


def line_tokens(line: str, language: Language) -> list[Token]:
    """The same however the line is wrapped."""
    return words.visible_tokens(scan(" ".join(split_words(line)), None, language))


def _checked(code: str) -> str:
    if not re.fullmatch("[a-z]{2,3}", base_language(code)):
        raise InputError(f"{code!r} is not a language code such as es, ja or pt-BR")
    return base_language(code)
