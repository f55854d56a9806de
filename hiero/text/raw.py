"""The raw text of a language pair, handled the same way in training and in translating."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Self

from hiero.corpus.languages import base_language
from hiero.errors import InputError
from hiero.text.joining import SplitLine
from hiero.text.language import Language, LanguageTrainer
from hiero.text.sentences import split_sentences

__all__ = ["RawText", "SplitLine"]

# Longer lines are no training pairs, so they should not shape the conventions either.
_MAX_TRAINING_CHARACTERS = 5_000


class RawText:
    """Fixed once trained, so that a pair is always removed as the words it was added as."""

    def __init__(self, folder: Path, source_lang: str, target_lang: str) -> None:
        self._source = Language(folder, "source", base_language(source_lang))
        self._target = Language(folder, "target", base_language(target_lang))

    @classmethod
    def train(
        cls, folder: Path, source_lang: str, target_lang: str, pairs: Iterable[tuple[str, str]]
    ) -> Self:
        """Learns both sides' case and spacing, and writes them to `folder`."""
        source = LanguageTrainer("source", _checked(source_lang))
        target = LanguageTrainer("target", _checked(target_lang))
        for pair in pairs:
            if all(0 < len(side.strip()) <= _MAX_TRAINING_CHARACTERS for side in pair):
                source.add(pair[0])
                target.add(pair[1])
        folder.mkdir(parents=True, exist_ok=True)
        source.write(folder)
        target.write(folder)
        return cls(folder, source_lang, target_lang)

    def source_words(self, line: str) -> tuple[str, ...]:
        return tuple(word for sentence in self.split(line).sentences for word in sentence)

    def target_words(self, line: str) -> tuple[str, ...]:
        return self._target.target_words(self._target.tokenizer.tokens(line))

    def term_words(self, source: str, target: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """A term's words as they would stand inside a sentence. The target keeps its case."""
        return (
            self._source.source_words(self._source.tokenizer.tokens(source), is_sentence=False),
            tuple(token.word for token in self._target.tokenizer.tokens(target)),
        )

    def split(self, line: str) -> SplitLine:
        sentences = list(split_sentences(self._source.tokenizer.tokens(line)))
        return SplitLine(sentences, self._source, self._target)


def _checked(code: str) -> str:
    if not re.fullmatch("[a-z]{2,3}", base_language(code)):
        raise InputError(f"{code!r} is not a language code such as es, ja or pt-BR")
    return base_language(code)
