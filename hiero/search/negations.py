"""Makes sure that the search has a way to keep each negation."""

from collections.abc import Iterator, Sequence

from hiero import _native
from hiero.meaning.polarity import Polarity
from hiero.search.sentence import Term

_SURELY_LOADED = 5
"""This many of a word's commonest rules reach the chart at any beam."""
_FEATURES = {"rules": 1.0, "implied_negations": 2.0}
"""A plain negator may lose a shade of meaning, as "nicht" does for "never", so it pays a little."""


def plain_negations(
    words: Sequence[str],
    ids: Sequence[int],
    taken: Sequence[Term],
    polarity: Polarity,
    grammar: _native.Grammar,
) -> Iterator[Term]:
    """Offers the commonest target negator for each source negator that has no rule with one."""
    negators = polarity.target.strong
    for at, word in enumerate(words if negators else ()):
        if not polarity.source.is_strong(word):
            continue
        rules = grammar.translations([ids[at]], _SURELY_LOADED) if ids[at] else []
        has_rule = any(polarity.target.has_strong(target) for target, _ in rules)
        if not has_rule and not any(term.begin <= at < term.end for term in taken):
            yield Term(at, at + 1, (negators[0],), _FEATURES, exclusive=False)
