"""Learns two languages' conventions from their training text."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path

from hiero.text.conventions.casing import CaseCounts
from hiero.text.conventions.japanese import load_tagger
from hiero.text.conventions.keywords import KeywordCounts
from hiero.text.conventions.quotes import QuoteCounts
from hiero.text.conventions.spacing import SpacingCounts
from hiero.text.sorted_table import write_table
from hiero.text.tokenizers.registry import LATEST, tokenizer_class
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.text.training.compounds import CompoundCounts
from hiero.text.untranslated import is_prose, repeats

# Training skips longer lines, so they should not shape the conventions either.
_MAX_CHARACTERS = 5_000
_MAX_COUNTED_WORDS = 100_000
_MAX_FUNCTION_WORDS = 60
_MIN_FUNCTION_WORD_COUNT = 20
_MAX_FINAL_SHARE = 0.01
"""A function word stands before punctuation or a line's end at most this often."""
_MIN_ABBREVIATED = 3
_MIN_QUOTED_SHARE = 0.005


def learn_conventions(
    folder: Path, source_code: str, target_code: str, pairs: Iterable[tuple[str, str]], splits: bool
) -> None:
    """Writes a model's text folder. `splits` says whether target compounds may be split."""
    source, target, keywords = _Side(source_code), _Side(target_code), KeywordCounts()
    compounds = CompoundCounts(target.letters)
    for pair in pairs:
        if all(0 < len(side.strip()) <= _MAX_CHARACTERS for side in pair):
            source_tokens = source.add(pair[0])
            if source_code != target_code and repeats(*pair) and is_prose(source_tokens):
                continue
            target_tokens = target.add(pair[1])
            target.spacing.add(target_tokens)
            keywords.add(source_tokens, target_tokens)
            if splits:
                compounds.add(source_tokens, target_tokens)
    folder.mkdir(parents=True, exist_ok=True)
    source.write(folder, "source", keywords)
    target.write(folder, "target", keywords, compounds, adds_quotes=not source.has_quotes)


def known_abbreviations(language: str) -> list[str]:
    """The words whose full stop ends no sentence.

    An entry that ends in " #" is an abbreviation only before a number.
    """
    # sacremoses is slow to import, so training copies its lists into the model.
    from sacremoses.corpus import NonbreakingPrefixes

    words = {word.replace("#NUMERIC_ONLY#", "#") for word in NonbreakingPrefixes().words(language)}
    return sorted({"etc"} | (words - {"I"} if language == "en" else words))


class _Side:
    """Counts the evidence for one side's conventions."""

    def __init__(self, code: str) -> None:
        if code == "ja":
            load_tagger()  # A missing extra is reported before any work is done.
        blank = {"abbreviations": known_abbreviations(code), "capitals": {}, "spaces": {}}
        self._tokenizer = tokenizer_class(LATEST)
        self._language = self._tokenizer.language(code, blank, None)
        self.letters = self._language.letters
        self.spacing = SpacingCounts()
        self._case = CaseCounts()
        self._quotes = QuoteCounts()
        self._lines = self._curly = self._straight = 0
        self._words: Counter[str] = Counter()
        self._final: Counter[str] = Counter()
        self._abbreviated: Counter[str] = Counter()

    def add(self, line: str) -> list[Token]:
        tokens = self._tokenizer.scan(line, None, self._language)
        self._lines += 1
        self._case.add(tokens)
        self._quotes.add(tokens)
        self._count_words(tokens)
        return tokens

    @property
    def has_quotes(self) -> bool:
        return self._quotes.total > _MIN_QUOTED_SHARE * self._lines

    def write(
        self,
        folder: Path,
        side: str,
        keywords: KeywordCounts,
        compounds: CompoundCounts | None = None,
        adds_quotes: bool = False,
    ) -> None:
        """`adds_quotes` says that this side's quotation marks have none on the other side."""
        forms = self._case.forms(self.letters)
        write_table(folder / f"{side}-case.txt", forms)
        abbreviated = {
            word
            for word, count in self._abbreviated.items()
            if count >= _MIN_ABBREVIATED and 2 * count > self._words[word]
        }
        function_words = [
            word
            for word, count in self._words.most_common(_MAX_FUNCTION_WORDS)
            if count >= _MIN_FUNCTION_WORD_COUNT and self._final[word] <= _MAX_FINAL_SHARE * count
        ]
        conventions = {
            "version": LATEST,
            "abbreviations": sorted(self._language.abbreviations | abbreviated),
            "apostrophe": "’" if self._curly > self._straight else "'",
            "capitals": self._case.capitals(),
            "has_quotes": self.has_quotes,
            "keywords": keywords.keywords(self._words),
            "open_words": function_words,
            "quotes": self._quotes.styles(),
            "spaces": self.spacing.spaces(),
        }
        if adds_quotes and self.has_quotes and self._quotes.span_lines:
            conventions["leaves_quotes_open"] = True
        if found := compounds and compounds.learn(forms, function_words):
            parts, conventions["compounds"] = found
            write_table(folder / f"{side}-compounds.txt", parts)
        text = json.dumps(conventions, ensure_ascii=False, indent=1, sort_keys=True)
        (folder / f"{side}.json").write_text(text + "\n", encoding="utf-8")

    def _count_words(self, tokens: Sequence[Token]) -> None:
        for at, (token, following) in enumerate(pairwise([*tokens, None])):
            if token is None or token.kind is not kinds.WORD:
                continue
            word = token.plain
            if "'" in word:
                self._curly += "’" in token.text
                self._straight += "'" in token.text
            if len(self._words) >= _MAX_COUNTED_WORDS and word not in self._words:
                continue
            self._words[word] += 1
            if following is None or following.kind.role is Role.PUNCTUATION:
                self._final[word] += 1
                goes_on = at + 2 < len(tokens) and tokens[at + 2].plain.islower()
                if following and following.plain == "." and goes_on:
                    self._abbreviated[word] += tokens[at + 2].kind is kinds.WORD
