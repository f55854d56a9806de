"""Truecasing: a word's own case, apart from the capital that its position gives it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Protocol

from hiero.text.letters import Letters
from hiero.text.sorted_table import SortedTable
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Kind, Role
from hiero.text.tokens.token import Token

LINE_START = "^"
"""The context of the first word of a line or a block."""
FULL_STOPS = frozenset(".!?…؟।۔։")

_MAX_COUNTED_FORMS = 500_000
_MIN_CONTEXT_COUNT = 5
_CAPITAL_SHARE = 0.7
"""A context calls for a capital if at least this share of the words after it have one."""


class Item(Protocol):
    """A token of a source or of a translation."""

    @property
    def kind(self) -> Kind: ...

    @property
    def plain(self) -> str: ...


def contexts(items: Iterable[Item]) -> Iterator[tuple[int, str]]:
    """Each word's position and context.

    A context is `LINE_START`, or else the last two punctuation marks since the word or atom before,
    joined by a space. It is empty if there are none.
    """
    context = LINE_START
    for index, item in enumerate(items):
        role = item.kind.role
        if role is Role.WORD or (role is Role.ATOM and not item.kind.is_ornament):
            if item.kind is kinds.WORD:
                yield index, context
            context = ""
        elif role is Role.BREAK:
            context = LINE_START
        elif item.kind in (kinds.PUNCTUATION, kinds.QUOTE, kinds.BRACKET) and context != LINE_START:
            context = f"{context.rpartition(' ')[2]} {item.plain}".lstrip()


class CaseCounts:
    """Counts the evidence for a `Truecaser`. Absorbing other counts keeps memory bounded."""

    def __init__(self) -> None:
        self._forms: Counter[str] = Counter()
        self._contexts: Counter[tuple[str, bool]] = Counter()

    def add(self, tokens: Sequence[Token]) -> None:
        all_caps = is_all_caps(tokens)
        for index, context in contexts(tokens):
            word = tokens[index].plain
            is_capital = word[0].isupper()
            if context and (is_capital or word[0].islower()):
                self._contexts[context, is_capital] += 1
            if not is_capital or (context in ("", ",") and not all_caps):
                self._forms[word] += 1

    def absorb(self, other: "CaseCounts") -> None:
        self._contexts.update(other._contexts)
        self._forms.update(other._forms)
        if len(self._forms) > _MAX_COUNTED_FORMS:
            self._forms = Counter(dict(self._forms.most_common(_MAX_COUNTED_FORMS // 2)))

    def capitals(self) -> dict[str, bool]:
        """Whether a capital follows, for each context that was seen often enough."""
        seen = {}
        for context in sorted({context for context, _ in self._contexts}):
            upper, lower = self._contexts[context, True], self._contexts[context, False]
            if upper + lower >= _MIN_CONTEXT_COUNT:
                seen[context] = upper >= _CAPITAL_SHARE * (upper + lower)
        return seen

    def forms(self, letters: Letters) -> dict[str, list[str]]:
        """Maps each word in lower case to its forms, commonest first."""
        forms = defaultdict(list)
        for form in sorted(self._forms, key=lambda form: (self._forms[form], form), reverse=True):
            if form.lower() != form.upper():
                forms[letters.lower(form)].append(form)
        return dict(forms)


class Truecaser:
    """Knows the forms that a word has inside sentences, and which contexts call for a capital."""

    def __init__(self, path: Path | None, capitals: Mapping[str, bool], letters: Letters) -> None:
        self._forms = SortedTable(path)
        self._capitals = capitals
        self._letters = letters
        self.is_lower_cased = LINE_START in capitals and not any(capitals.values())
        """Whether the training text started nothing with a capital, as a transcript may not."""

    def takes_capital(self, context: str) -> bool:
        if context in self._capitals:
            return self._capitals[context]
        marks = context.split(" ")
        return context == LINE_START or (
            marks[-1] not in ",;:" and not FULL_STOPS.isdisjoint(marks)
        )

    def is_positional(self, context: str) -> bool:
        """Whether a capital in this context may be due to the position and not to the word."""
        return context == LINE_START or (bool(context) and self.takes_capital(context))

    def forms(self, lower_case: str) -> tuple[str, ...]:
        """The forms of a word that training saw inside sentences, commonest first."""
        return self._forms.get(lower_case)

    def knows(self, word: str) -> bool:
        return bool(self.forms(self._letters.lower(word)))

    def commonest(self, word: str) -> str:
        """The word's commonest form, or the word itself if it is unknown."""
        return next(iter(self.forms(self._letters.lower(word))), word)


def is_all_caps(tokens: Iterable[Token]) -> bool:
    """Whether the tokens hold several words, all in capitals."""
    count = 0
    for token in tokens:
        if token.kind.role is Role.WORD:
            if not token.plain.isupper():
                return False
            count += 1
    return count > 1
