"""The raw text of a language pair, handled the same way in training and in translating."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Self

import regex

from hiero.corpus.languages import base_language
from hiero.errors import InputError
from hiero.settings import TextFormat
from hiero.text.morphology.compounds import merge_compound_parts
from hiero.text.structure.documents import Document, Joins, Reader
from hiero.text.tokenizers.registry import load_tokenizer
from hiero.text.tokens.patterns import ALNUM
from hiero.text.untranslated import needs_translation, repeats
from hiero.text.writing.stored import as_prose

if TYPE_CHECKING:
    from hiero.text.training.conventions import Mapper

_SPACED = regex.compile(rf"[{ALNUM}\p{{M}}]{{2}}", regex.VERSION1)
"""Two characters of scripts that put spaces between words."""
_QUOTE_ESCAPE = re.compile(r"""\\(?=['"])""")
"""The backslash that tokenisers 1 and 2 leave in a term, though a text is read without it."""


class RawText:
    """A model's tokeniser and both sides' conventions, read from its text folder.

    They never change after training, so that a pair is removed as the words it was added as.
    """

    def __init__(self, folder: Path, source_lang: str, target_lang: str) -> None:
        codes = base_language(source_lang), base_language(target_lang)
        self.tokenizer = load_tokenizer(folder, *codes)
        self.source, self.target = self.tokenizer.source, self.tokenizer.target

    @classmethod
    def train(
        cls,
        folder: Path,
        source_lang: str,
        target_lang: str,
        pairs: Iterable[tuple[str, str]],
        *,
        splits_compounds: bool = True,
        run: "Mapper" = map,
    ) -> Self:
        """Learns both sides' conventions, and writes them to `folder`."""
        from hiero.text.training.conventions import learn_conventions

        codes = _checked(source_lang), _checked(target_lang)
        learn_conventions(folder, codes, pairs, splits_compounds, run)
        return cls(folder, source_lang, target_lang)

    def is_untranslated(self, source: str, target: str) -> bool:
        """Whether a target only repeats its source, though that needed translating.

        Between two variants of one language, most sentences are right as they are.
        """
        if self.source.code == self.target.code or not repeats(source, target):
            return False
        tokens = self.tokenizer.line_tokens(source, self.source)
        return needs_translation(tokens, self.source, self.target)

    def whole_words(self, target: Sequence[str]) -> tuple[str, ...]:
        """A grammar's target words, with the parts of each compound merged into one word."""
        return merge_compound_parts(target)

    def target_spellings(self, line: str) -> tuple[str, ...]:
        """The visible tokens of a target line, as they are written in it."""
        return tuple(token.text for token in self.tokenizer.line_tokens(line, self.target))

    def prose(self, source: Sequence[str], target: Sequence[str]) -> tuple[str, str]:
        """A stored pair as readable text. An atom shows as its type, since its text is not kept."""
        return as_prose(source, self.source), as_prose(target, self.target)

    def spell(self, words: Sequence[str]) -> list[str]:
        """Source words in the form in which terms are matched.

        Each word is case-folded, and starts with a space only where writing needs one. Joined
        together, the words of a phrase are thus the same however the phrase was tokenised.
        """
        folded = [_QUOTE_ESCAPE.sub("", self.tokenizer.fold(w)).replace("’", "'") for w in words]
        return [
            f" {word}" if _SPACED.fullmatch(before[-1:] + word[:1]) else word
            for before, word in zip(["", *folded], folded, strict=False)
        ]

    def read(self, text: str, format: TextFormat | None, joins: Joins | None = None) -> Document:
        """Cuts a text into its sentences. Without a `format`, one is guessed."""
        return Reader(self.tokenizer, format, joins).read(text)


def _checked(code: str) -> str:
    if not re.fullmatch("[a-z]{2,3}", base_language(code)):
        raise InputError(f"{code!r} is not a language code such as es, ja or pt-BR")
    return base_language(code)
