"""Finding the source words that must come out as given target words."""

from collections.abc import Callable, Collection, Iterable, Sequence

from hiero.errors import InputError
from hiero.search.sentence import Term

Entry = tuple[tuple[str, ...], tuple[str, ...]]
"""Source words and target words."""
MAX_TERM_WORDS = 50


def check_entry(entry: Entry) -> Entry:
    if not all(entry):
        raise InputError("a term needs words on both sides")
    if max(map(len, entry)) > MAX_TERM_WORDS:
        raise InputError(f"a side of a term has over {MAX_TERM_WORDS} words")
    return entry


def find_terms(
    words: Sequence[str],
    glossaries: Iterable[Iterable[Entry]],
    verbatim: Collection[int],
    fold: Callable[[str], str],
) -> tuple[Term, ...]:
    """An earlier glossary wins over a later one, and within one the leftmost, longest match.

    Words are compared after `fold`. Those at `verbatim` positions that are left stay as they are.
    """
    folded = tuple(map(fold, words))
    taken = [False] * len(words)
    terms = []
    for glossary in glossaries:
        targets = {tuple(map(fold, source)): target for source, target in glossary}
        lengths = sorted(set(map(len, targets)), reverse=True)
        for begin in range(len(words) if targets else 0):
            for end in (begin + length for length in lengths if begin + length <= len(words)):
                if folded[begin:end] in targets and not any(taken[begin:end]):
                    terms.append(Term(begin, end, targets[folded[begin:end]]))
                    taken[begin:end] = [True] * (end - begin)
    terms += [Term(at, at + 1, (words[at],)) for at in verbatim if not taken[at]]
    return tuple(sorted(terms, key=lambda term: term.begin))
