"""Truecasing: a word's own case, apart from the capital that its position gives it."""

import functools
import mmap
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from hiero.text.sentences import FULL_STOPS
from hiero.text.tokens import Token

LINE_START = "^"

_MAX_COUNTED_FORMS = 500_000
_MAX_WORD_CHARACTERS = 100
_MIN_CONTEXT_COUNT = 5
_CAPITAL_SHARE = 0.7


def contexts(tokens: Sequence[Token]) -> Iterator[tuple[int, str]]:
    """The position of each word, and the last two marks between it and the word before."""
    marks = [LINE_START]
    for index, token in enumerate(tokens):
        if token.kind == "mark":
            if marks != [LINE_START]:
                marks = [*marks[-1:], token.word]
        elif not token.is_tag:
            if token.kind == "word":
                yield index, " ".join(marks)
            marks = []


class CaseCounts:
    """Evidence for a `Truecaser`, in bounded memory."""

    def __init__(self) -> None:
        self._forms: Counter[str] = Counter()
        self._contexts: Counter[tuple[str, bool]] = Counter()

    def add(self, tokens: Sequence[Token]) -> None:
        shouts = is_shouted(tokens)
        for index, context in contexts(tokens):
            word = tokens[index].text
            is_capital = word[0].isupper()
            if context and (is_capital or word[0].islower()):
                self._contexts[context, is_capital] += 1
            if not is_capital or (context in ("", ",") and not shouts):
                self._forms[word] += 1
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

    def write_forms(self, path: Path) -> None:
        """A line for each word: its lower case, then its forms, commonest first."""
        forms = defaultdict(list)
        for form in sorted(self._forms, key=lambda form: (self._forms[form], form), reverse=True):
            if form.lower() != form.upper():
                forms[form.lower()].append(form)
        with path.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(" ".join([key, *forms[key]]) + "\n" for key in sorted(forms))


class Truecaser:
    """Searches its sorted file in place, so it opens at once for any size of vocabulary."""

    def __init__(self, path: Path, capitals: Mapping[str, bool]) -> None:
        with path.open("rb") as file:
            is_empty = path.stat().st_size == 0
            self._table = b"" if is_empty else mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        self._capitals = capitals
        self._cached_forms = functools.lru_cache(maxsize=1 << 13)(self._search)

    @property
    def is_lower_cased(self) -> bool:
        """Whether the training text started nothing with a capital, as a transcript may not."""
        return LINE_START in self._capitals and not any(self._capitals.values())

    def takes_capital(self, context: str) -> bool:
        if context in self._capitals:
            return self._capitals[context]
        marks = context.split(" ")
        return context == LINE_START or (
            marks[-1] not in ",;:" and not FULL_STOPS.isdisjoint(marks)
        )

    def own_case(self, word: str, *, is_positional: bool) -> str:
        """The commonest form of `word`, if its capitals are due to position or were never seen."""
        if word.islower() or len(word) > _MAX_WORD_CHARACTERS:
            return word
        forms = self._cached_forms(word.lower())
        return forms[0] if forms and (is_positional or word not in forms) else word

    def _search(self, word: str) -> tuple[str, ...]:
        key = word.encode("utf-8", "replace")
        low, high = 0, len(self._table)
        while low < high:
            start = self._table.rfind(b"\n", 0, (low + high) // 2) + 1
            end = self._table.find(b"\n", start) + 1 or len(self._table)
            found, _, forms = self._table[start:end].rstrip(b"\n").partition(b" ")
            if found == key:
                return tuple(forms.decode("utf-8", "replace").split(" "))
            low, high = (end, high) if found < key else (low, start)
        return ()


def is_shouted(tokens: Sequence[Token]) -> bool:
    """Whether there are several words, all in capitals."""
    words = [token.text for token in tokens if token.kind in ("word", "unspaced")]
    return len(words) > 1 and all(map(str.isupper, words))


def is_plain_word(word: str) -> bool:
    """Whether case may be changed: not in `iPhone`, `file.txt` or `--help`."""
    letters = word.rstrip(".").replace("-", "").replace("'", "").replace("’", "")
    return word[0].isalpha() and letters.isalpha() and word[1:] == word[1:].lower()
