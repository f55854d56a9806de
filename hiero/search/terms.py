"""Finding the source words that must come out as given target words."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate

from hiero.errors import InputError
from hiero.search.sentence import Term

Entry = tuple[tuple[str, ...], tuple[str, ...]]
"""A glossary entry: its source words and its target words."""
Spell = Callable[[Sequence[str]], list[str]]
"""Gives words the form in which terms are matched, with a leading space where a space counts."""
Fits = Callable[[Sequence[str], int, int], bool]
"""Whether an entry's source may match the span of words that is spelled like it."""
MAX_TERM_WORDS = 50
LONG_TERM = f"a side of a term has over {MAX_TERM_WORDS} words"


def check_entry(entry: Entry) -> Entry:
    if not all(entry):
        raise InputError("a term needs words on both sides")
    if max(map(len, entry)) > MAX_TERM_WORDS:
        raise InputError(LONG_TERM)
    return entry


def find_terms(
    words: Sequence[str],
    glossaries: Iterable[Iterable[Entry]],
    spell: Spell,
    taken: Iterable[Term],
    fits: Fits = lambda *_: True,
) -> list[Term]:
    """Matches glossary entries in `words`, outside the terms that are already `taken`.

    An earlier glossary wins over a later one. Within one, the leftmost and longest match wins.
    """
    is_free = [True] * len(words)
    for term in taken:
        is_free[term.begin : term.end] = [False] * (term.end - term.begin)
    pieces = spell(words)
    text, ends = "".join(pieces), list(accumulate(map(len, pieces)))
    starts = [end - len(piece.lstrip(" ")) for piece, end in zip(pieces, ends, strict=True)]
    ending_at = {end: number for number, end in enumerate(ends, 1)}
    terms = []
    for glossary in glossaries:
        targets = {
            "".join(spell(source)).lstrip(" "): (source, target) for source, target in glossary
        }
        lengths = sorted(set(map(len, targets)), reverse=True)
        for begin, start in enumerate(starts if targets else ()):
            for length in lengths:
                end = ending_at.get(start + length)
                entry = end and targets.get(text[start : start + length])
                if end and entry and all(is_free[begin:end]) and fits(entry[0], begin, end):
                    terms.append(Term(begin, end, entry[1]))
                    is_free[begin:end] = [False] * (end - begin)
    return terms
