"""Tokeniser 2: a grammar knows atoms by their types, and target compounds by their parts."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain

from hiero._native import ATOM_MARK, HYPHEN
from hiero.corpus.lines import split_words
from hiero.pairs import Links
from hiero.settings import TextFormat
from hiero.text.conventions.casing import contexts
from hiero.text.conventions.keywords import capital_runs, emphasised
from hiero.text.conventions.language import Language
from hiero.text.conventions.quotes import is_unpaired_quote
from hiero.text.scanning import scanner
from hiero.text.tokenizers.atom_links import match_atoms
from hiero.text.tokenizers.tokenizer import Tokenizer, Words
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.spelling import CLOSING, spelling
from hiero.text.tokens.token import Token

_ESCAPES = {"&amp;": "&", "&lt;": "<", "&gt;": ">", "%%": "%"}
_MAX_TYPE_CHARACTERS = 3
"""A symbol of up to this length is a type of its own. Longer ones share the type `symbol`."""


class Version2(Tokenizer):
    def source_words(self, line: str) -> Words:
        return self.words_of_source(self.line_tokens(line, self.source))

    def target_words(self, line: str) -> Words:
        return tuple(chain(*self._target_parts(self.line_tokens(line, self.target))))

    def pair(self, source: str, target: str) -> tuple[Words, Words, Links]:
        source_tokens = self.line_tokens(source, self.source)
        target_tokens = self.line_tokens(target, self.target)
        parts = self._target_parts(target_tokens)
        starts = list(accumulate(map(len, parts), initial=0))
        links = tuple((i, starts[j]) for i, j in match_atoms(source_tokens, target_tokens))
        return self.words_of_source(source_tokens), tuple(chain(*parts)), links

    def term_words(self, source: str, target: str) -> tuple[Words, Words]:
        return tuple(map(spelling, self.line_tokens(source, self.source))), split_words(target)

    def fold(self, word: str) -> str:
        return self.source.letters.fold(word)

    @staticmethod
    def scan(text: str, format: TextFormat | None, language: Language) -> list[Token]:
        return scanner.scan(text, format, language)

    def words_of_source(self, tokens: Sequence[Token]) -> Words:
        language, truecaser = self.source, self.source.truecaser
        words = [self._word(token, language) for token in tokens]
        self._find_emphasis(tokens, language)
        for at, context in contexts(tokens):
            word = words[at]
            if word.islower():
                continue
            forms = truecaser.forms(language.letters.lower(word))
            is_keyword = word.isupper() and not tokens[at].is_emphatic
            if len(word) == 1:
                is_keyword = word in forms and not truecaser.is_positional(context)
            if forms and not is_keyword:
                words[at] = self._source_form(word, forms, tokens[at], context)
        return tuple(words)

    def words_of_target(self, tokens: Sequence[Token]) -> Words:
        language, truecaser = self.target, self.target.truecaser
        words = [self._word(token, language) for token in tokens]
        self._find_emphasis(tokens, language)
        for at, context in contexts(tokens):
            word = words[at]
            if tokens[at].is_emphatic:
                words[at] = truecaser.commonest(word)
            elif word[0].isupper() and truecaser.is_positional(context):
                form = truecaser.commonest(word)
                words[at] = form if form[1:] == word[1:] else word
        return tuple(words)

    def untyped_atoms(self, atoms: Sequence[int]) -> Sequence[int]:
        return ()

    def glossary_keys(self, text: str, spellings: Sequence[str]) -> Iterable[str]:
        return map(self.fold, spellings)

    def lesson_key(self, text: str) -> str:
        """Line breaks and tabs are layout, which a lesson must share. Runs of spaces are not."""
        return text if "\n" in text or "\t" in text else " ".join(split_words(text))

    def _target_parts(self, tokens: Sequence[Token]) -> list[Words]:
        """For each token, its one word or the parts of its compound."""
        words, compounds = self.words_of_target(tokens), self.target.compounds
        return list(map(compounds.parts, words) if compounds else zip(words))

    def _word(self, token: Token, language: Language) -> str:
        """A token's word before truecasing."""
        kind, plain = token.kind, token.plain
        if language.leaves_quotes_open and is_unpaired_quote(token):
            # As an atom, the mark would bar every rule that has it, since the source has none.
            closes = plain.isascii() and token.start and not token.space
            return CLOSING + plain if closes else plain
        if kind.role is Role.ATOM:
            if kind.type:
                return ATOM_MARK + kind.type
            plain = _ESCAPES.get(plain, plain)
            is_own_type = len(plain) <= _MAX_TYPE_CHARACTERS and plain.isprintable()
            return ATOM_MARK + (plain if is_own_type and " " not in plain else "symbol")
        if kind is kinds.QUOTE and plain.isascii() and not token.opens:
            return CLOSING + plain
        return HYPHEN if kind is kinds.HYPHEN else plain

    def _source_form(self, word: str, forms: Sequence[str], token: Token, context: str) -> str:
        """Chooses among the known `forms` of a source word, which are commonest first."""
        return forms[0]

    def _find_emphasis(self, tokens: Sequence[Token], language: Language) -> None:
        for run in capital_runs(tokens):
            for token in (tokens[at] for at in self._emphasised(tokens, run, language)):
                token.is_emphatic = language.truecaser.commonest(token.plain) != token.plain

    def _emphasised(self, tokens: Sequence[Token], run: range, language: Language) -> list[int]:
        """The positions, in a run of words in capitals, of the words that are not keywords."""
        return emphasised(tokens, run, language.keywords)
