"""Tokeniser 1: a grammar has no atom types and no compound parts.

`version1_words.py` gives the words that a model stores. Text to translate is read by the latest
scanner, so that its structure is kept, and its tokens are spelled as such a grammar knows them.
"""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from hiero.corpus.lines import split_words
from hiero.pairs import Links
from hiero.text.conventions.language import Language
from hiero.text.tokenizers import version1_words
from hiero.text.tokenizers.tokenizer import Words
from hiero.text.tokenizers.version2 import Version2
from hiero.text.tokens.spelling import spelling
from hiero.text.tokens.token import Token


class Version1(Version2):
    @classmethod
    def language(cls, code: str, conventions: Mapping[str, Any], tables: Path | None) -> Language:
        # Its training took apostrophes for closing quotes, so the space after those is wrong.
        spaces = dict(conventions["spaces"])
        spaces = {key: space for key, space in spaces.items() if not key.startswith("closes word")}
        # Nor did it count quotations, but quotation marks show among the contexts of capitals.
        punctuation = "".join(conventions["capitals"])
        has_quotes = any(quote in punctuation for quote in '"“„«»「')
        return Language(code, {"has_quotes": has_quotes, **conventions, "spaces": spaces}, tables)

    def source_words(self, line: str) -> Words:
        return version1_words.source_words(self.source, line)

    def target_words(self, line: str) -> Words:
        return version1_words.target_words(self.target, line)

    def pair(self, source: str, target: str) -> tuple[Words, Words, Links]:
        return self.source_words(source), self.target_words(target), ()

    def term_words(self, source: str, target: str) -> tuple[Words, Words]:
        return (
            version1_words.term_words(self.source, source, is_source=True),
            version1_words.term_words(self.target, target, is_source=False),
        )

    def fold(self, word: str) -> str:
        return word.casefold()

    def untyped_atoms(self, atoms: Sequence[int]) -> Sequence[int]:
        return atoms

    def glossary_keys(self, text: str, spellings: Sequence[str]) -> Iterable[str]:
        """Entries were cut by `version1_words`, whose words may differ from the scanner's."""
        return map(self.fold, (*spellings, *self.source_words(text)))

    def lesson_key(self, text: str) -> str:
        """Such a model may hold lessons whose white space was all reduced to single spaces."""
        return " ".join(split_words(text))

    def _word(self, token: Token, language: Language) -> str:
        """The scanner straightens apostrophes, but the grammar may know only the curly form."""
        plain, knows = token.plain, language.truecaser.knows
        curly = plain.replace("'", "’")
        return curly if curly != plain and not knows(plain) and knows(curly) else spelling(token)

    def _source_form(self, word: str, forms: Sequence[str], token: Token, context: str) -> str:
        """The grammar has rules for every form that training saw inside a sentence."""
        is_own_case = not (token.is_emphatic or self.source.truecaser.is_positional(context))
        return word if is_own_case and word in forms else forms[0]

    def _emphasised(self, tokens: Sequence[Token], run: range, language: Language) -> list[int]:
        """No keywords were stored, so a source run is kept if the target side has all its words."""
        may_be_kept = language is self.source and run != range(1)
        if may_be_kept and all(self._target_has(tokens[at].plain) for at in run):
            return []
        return super()._emphasised(tokens, run, language)

    def _target_has(self, form: str) -> bool:
        return form in self.target.truecaser.forms(self.target.letters.lower(form))
