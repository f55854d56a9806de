"""Finds the stretches of a sentence that are already in the target language."""

from collections.abc import Callable, Iterator, Sequence

from hiero.text.raw import RawText
from hiero.text.structure.segments import Pair, Segment
from hiero.text.structure.verbatim import Stretch
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.translation.keeping.evidence import Evidence

_Count = Callable[[Sequence[str]], Sequence[float]]
_LEAST_WORDS = 2
_LEAST_SHARE = 1 / 3
"""At least this share of a stretch's words must belong to the target language."""
_TARGET_RATIO, _SOURCE_RATIO = 10, 3
"""A word belongs to a language if it is this many times commoner on that side of the corpus."""
_WORDS_PER_LOAN = 4
"""One word of the source language is tolerated for this many of the target's."""


def in_target_language(segment: Segment, raw: RawText, evidence: Evidence) -> Iterator[Stretch]:
    """Judges each stretch between colons by its words outside quotes and brackets.

    If such a stretch is to be translated, what those pairs enclose is judged in turn.
    """
    visible, knows = segment.visible, raw.source.truecaser.knows
    # Ordinary input stops here, since the source's table of words has nearly all of it.
    if sum(t.kind.role is Role.WORD and not knows(t.plain) for t in visible) < _LEAST_WORDS:
        return
    counts, rare = evidence.source_counts(segment.words), evidence.rare
    is_odd = [n <= rare and t.kind.role is Role.WORD for n, t in zip(counts, visible, strict=True)]

    def judge(begin: int, end: int, pairs: Sequence[Pair]) -> Iterator[Stretch]:
        enclosing = list(_enclosing(pairs))
        inner = {at for pair in enclosing for at in range(pair.begin, pair.end)}
        colons = [at for at in range(begin, end) if at not in inner and _is_colon(visible[at])]
        for first, last in zip([begin, *(at + 1 for at in colons)], [*colons, end], strict=True):
            own = [
                a
                for a in range(first, last)
                if a not in inner and visible[a].kind.role is Role.WORD
            ]
            is_likely = _is_enough(sum(is_odd[at] for at in own), len(own))
            if is_likely and _is_target([visible[at] for at in own], raw, evidence):
                while visible[last - 1].kind.role is Role.PUNCTUATION:
                    last -= 1
                yield Stretch(first, last)
                continue
            for pair in enclosing:
                if first <= pair.begin < last:
                    yield from judge(pair.begin, pair.end, pair.children)

    yield from judge(0, len(visible), segment.pairs)


def _is_colon(token: Token) -> bool:
    return token.kind.role is Role.PUNCTUATION and token.plain in ":："


def _enclosing(pairs: Sequence[Pair]) -> Iterator[Pair]:
    """The outermost quotes and brackets, whatever tags are around them."""
    for pair in pairs:
        if pair.opener.kind.role is Role.ENCLOSING:
            yield pair
        else:
            yield from _enclosing(pair.children)


def _is_enough(some: int, total: int) -> bool:
    return some >= max(_LEAST_WORDS, _LEAST_SHARE * total)


def _is_target(tokens: Sequence[Token], raw: RawText, evidence: Evidence) -> bool:
    """Each side cuts the text into its own words, since they may differ in script or elision."""

    def belonging(words: Sequence[str], own: _Count, other: _Count, ratio: int) -> int:
        forms = ([word, word.lower(), word.capitalize()] for word in words)
        counts = ((max(own(one)), max(other(one))) for one in forms)
        return sum(here > 0 and here >= ratio * there for here, there in counts)

    text = "".join(
        token.plain if before.end == token.start else f" {token.plain}"
        for before, token in zip([tokens[0], *tokens], tokens, strict=False)
    )
    words = [word for word in raw.tokenizer.target_words(text) if word[0].isalpha()]
    source, target = evidence.source_counts, evidence.target_counts
    in_target = belonging(words, target, source, _TARGET_RATIO)
    in_source = belonging([token.plain for token in tokens], source, target, _SOURCE_RATIO)
    return _is_enough(in_target, len(words)) and in_source * _WORDS_PER_LOAN <= in_target
