"""Learns two languages' conventions from their training text."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path

from hiero.batches import batches
from hiero.text.conventions.casing import CaseCounts
from hiero.text.conventions.counters import add_within
from hiero.text.conventions.japanese import load_tagger
from hiero.text.conventions.keywords import KeywordCounts
from hiero.text.conventions.language import Language
from hiero.text.conventions.quotes import QuoteCounts
from hiero.text.conventions.spacing import SpacingCounts
from hiero.text.sorted_table import write_table
from hiero.text.tokenizers.registry import LATEST, tokenizer_class
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.text.training.compounds import CompoundCounts, CompoundEvidence, compound_evidence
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
_PAIRS_A_BLOCK = 4000

Texts = tuple[str, str]
_Block = tuple[list[Texts], bool]
"""Some pairs, and whether their evidence of compounds is wanted."""
Mapper = Callable[[Callable[[_Block], "_Counts"], Iterable[_Block]], Iterable["_Counts"]]
"""A function like `map`, which may use other processes."""


def learn_conventions(
    folder: Path, codes: Texts, pairs: Iterable[Texts], splits: bool, run: Mapper
) -> None:
    """Writes a model's text folder. `splits` says whether target compounds may be split."""
    source, target = scanners = [_Scanner(code, known_abbreviations(code)) for code in codes]
    if "ja" in codes:
        load_tagger()  # A missing extra is reported before any work is done.
    total, compounds = _Counts(), CompoundCounts(target.language().letters)
    blocks = ((block, splits and not compounds.is_full) for block in batches(pairs, _PAIRS_A_BLOCK))
    for counts in run(partial(_count, scanners), blocks):
        total.absorb(counts)
        for evidence in counts.compounds:
            compounds.add(*evidence)
    folder.mkdir(parents=True, exist_ok=True)
    total.source.write(folder, "source", source.language(), total.keywords)
    adds_quotes = not total.source.has_quotes
    total.target.write(folder, "target", target.language(), total.keywords, compounds, adds_quotes)


@dataclass(frozen=True)
class _Scanner:
    """Cuts lines into tokens, knowing none of the conventions that are being learned."""

    code: str
    abbreviations: list[str]

    def language(self) -> Language:
        blank = {"abbreviations": self.abbreviations, "capitals": {}, "spaces": {}}
        return tokenizer_class(LATEST).language(self.code, blank, None)


class _Counts:
    def __init__(self) -> None:
        self.source, self.target, self.keywords = _Side(), _Side(), KeywordCounts()
        self.compounds: list[CompoundEvidence] = []

    def absorb(self, other: "_Counts") -> None:
        self.source.absorb(other.source)
        self.target.absorb(other.target)
        self.keywords.absorb(other.keywords)


def _count(scanners: Sequence[_Scanner], block: _Block) -> _Counts:
    pairs, wants_compounds = block
    source, target = (scanner.language() for scanner in scanners)
    scan, counts = tokenizer_class(LATEST).scan, _Counts()
    for pair in pairs:
        if all(0 < len(side.strip()) <= _MAX_CHARACTERS for side in pair):
            counts.source.add(source_tokens := scan(pair[0], None, source))
            if source.code != target.code and repeats(*pair) and is_prose(source_tokens):
                continue
            counts.target.add(target_tokens := scan(pair[1], None, target))
            counts.target.spacing.add(target_tokens)
            counts.keywords.add(source_tokens, target_tokens)
            if wants_compounds:
                counts.compounds.append(compound_evidence(source_tokens, target_tokens))
    return counts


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

    def __init__(self) -> None:
        self.spacing = SpacingCounts()
        self._case = CaseCounts()
        self._quotes = QuoteCounts()
        self._lines = self._curly = self._straight = 0
        self._words: Counter[str] = Counter()
        self._final: Counter[str] = Counter()
        self._abbreviated: Counter[str] = Counter()

    def add(self, tokens: Sequence[Token]) -> None:
        self._lines += 1
        self._case.add(tokens)
        self._quotes.add(tokens)
        self._count_words(tokens)

    def absorb(self, other: "_Side") -> None:
        self.spacing.absorb(other.spacing)
        self._case.absorb(other._case)
        self._quotes.absorb(other._quotes)
        self._lines += other._lines
        self._curly += other._curly
        self._straight += other._straight
        add_within(self._words, other._words, _MAX_COUNTED_WORDS)
        for own, more in ((self._final, other._final), (self._abbreviated, other._abbreviated)):
            own.update({word: count for word, count in more.items() if word in self._words})

    @property
    def has_quotes(self) -> bool:
        return self._quotes.total > _MIN_QUOTED_SHARE * self._lines

    def write(
        self,
        folder: Path,
        side: str,
        language: Language,
        keywords: KeywordCounts,
        compounds: CompoundCounts | None = None,
        adds_quotes: bool = False,
    ) -> None:
        """`adds_quotes` says that this side's quotation marks have none on the other side."""
        forms = self._case.forms(language.letters)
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
            "abbreviations": sorted(language.abbreviations | abbreviated),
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
            self._words[word] += 1
            if following is None or following.kind.role is Role.PUNCTUATION:
                self._final[word] += 1
                goes_on = at + 2 < len(tokens) and tokens[at + 2].plain.islower()
                if following and following.plain == "." and goes_on:
                    self._abbreviated[word] += tokens[at + 2].kind is kinds.WORD
