"""Which child heads an English phrase.

The heads are syntactic ones, which is what Japanese puts last: an auxiliary heads its verb
phrase, a preposition its object, and a complementiser or relative pronoun its clause.
"""

from typing import NamedTuple

from hiero.syntax.tree import Tree

PARTICLE_TAG = "VA"
"""The tag of the pseudo-particles that head finalization inserts."""
VERBS = frozenset({"VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "MD", "AUX", "AUXG"})
CLAUSES = frozenset({"S", "SQ", "SINV", "SBARQ"})

_PUNCTUATION = frozenset({",", ":", "``", "''", "-LRB-", "-RRB-", "HYPH", "NFP"})
_NOUNS = frozenset({"NN", "NNS", "NNP", "NNPS", "NX", "NML", "POS"})
_ADJECTIVES = frozenset({"JJ", "JJR", "JJS"})
_ADVERBS = frozenset({"RB", "RBR", "RBS"})
_PREPOSITIONS = frozenset({"IN", "TO"})


class _Choice(NamedTuple):
    """A head rule: take the first child, or the `last`, that has one of these labels."""

    labels: frozenset[str]
    last: bool


def _first(*labels: str) -> _Choice:
    return _Choice(frozenset(labels), last=False)


def _last(*labels: str) -> _Choice:
    return _Choice(frozenset(labels), last=True)


_NOMINAL = (
    _last(*_NOUNS),
    _first("NP", "WHNP"),
    _last("PRP", "CD", "QP", "$", "ADJP", *_ADJECTIVES),
    _first("DT", "WP", "WDT"),
)
_PREPOSITIONAL = (_last(*_PREPOSITIONS), _first("RP", *VERBS), _last("PP"))
_INVERTED = (_first(*VERBS), _first("VP"), _last(*CLAUSES))

# Each label's choices are tried in turn.
_CHOICES = {
    "S": (_last("VP"), _last(*CLAUSES)),
    "SQ": _INVERTED,
    "SINV": _INVERTED,
    "SBARQ": (_last(*CLAUSES),),
    "SBAR": (_last("DT", *_PREPOSITIONS), _first("WHNP", "WHADVP", "WHPP")),
    "VP": (_first("TO", *VERBS), _first("VP"), _first(*_NOUNS, *_ADJECTIVES, "IN")),
    "NP": _NOMINAL,
    "NX": _NOMINAL,
    "NML": _NOMINAL,
    "WHNP": _NOMINAL,
    "PP": _PREPOSITIONAL,
    "WHPP": _PREPOSITIONAL,
    "ADJP": (_last("VBN", "VBG", *_ADJECTIVES), _first("ADJP"), _last(*_ADVERBS, *_NOUNS)),
    "ADVP": (_last(*_ADVERBS), _first("ADVP"), _first("IN", *_ADJECTIVES)),
}


def head_position(phrase: Tree) -> int:
    """The index of the head child. If no rule applies, it is the last before closing
    punctuation."""
    labels = [child.label for child in phrase.branches]
    for choice in _CHOICES.get(phrase.label, ()):
        found = [index for index, label in enumerate(labels) if label in choice.labels]
        if found:
            return found[-1 if choice.last else 0]
    return body_length(phrase) - 1


def body_length(phrase: Tree) -> int:
    """How many children precede the phrase's closing punctuation and particle; at least one."""
    children = phrase.branches
    length = len(children)
    while length > 1 and (
        is_punctuation(children[length - 1]) or children[length - 1].label == PARTICLE_TAG
    ):
        length -= 1
    return length


def is_punctuation(tree: Tree) -> bool:
    return tree.label in _PUNCTUATION or is_stop(tree)


def is_stop(tree: Tree) -> bool:
    """Whether this is punctuation that can end a sentence, even if the parser mistagged it."""
    return tree.label == "." or tree.word in (".", "?", "!")
