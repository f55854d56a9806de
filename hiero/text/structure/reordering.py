"""The limits on reordering that a sentence's text implies, as Moses's zones and walls.

All positions and spans count the segment's visible tokens.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from hiero.text.structure.segments import NO_BREAK_SPACES, Segment
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.text.written import Span

_HEADS = (kinds.OPTION, kinds.SYMBOL)
"""The kinds of token that stay at the start of a line, as in a list of options."""
_ARROWS = frozenset((">", "&gt;", "->", "-&gt;", "→", "▸", "›"))
_CONTENT = (Role.WORD, Role.ATOM)


def zones(segment: Segment) -> list[Span]:
    """The spans whose translations must stay together, and must not be empty."""
    visible, pairs = segment.visible, list(segment.pairs)
    for pair in pairs:
        pairs += pair.children
    found = [(pair.begin, pair.end) for pair in pairs]
    edges = {at for zone in found for at in zone}
    found += (
        span
        for span in _unbreakable_spans(segment)
        if edges.isdisjoint(range(span[0] + 1, span[1]))
    )
    # A lone atom needs no zone, since the writer always puts it out once.
    return [
        (begin, end)
        for begin, end in found
        if end - begin > 1 or (begin < end and visible[begin].kind.role is Role.WORD)
    ]


def walls(segment: Segment) -> Iterator[int]:
    """The positions that no word may cross.

    A wall stands after a colon or a dash, after the options or symbols that start a line, around
    the arrows of a menu path, and inside placeholders that stand for tags.
    """
    visible, head = segment.visible, 0
    while head < len(visible) and (visible[head].kind in _HEADS or visible[head].plain == ","):
        head += 1
    if 0 < head < len(visible) and visible[head].plain_space:
        yield head
    for at, (before, token) in enumerate(pairwise(visible), 1):
        is_dash = before.plain == "—" or (
            before.plain in ("–", "-") and before.plain_space and token.plain_space
        )
        if (
            before.plain == "："
            or (before.plain == ":" and token.plain_space)
            or (is_dash and at > 1)
        ):
            yield at
        elif before.plain in _ARROWS and at > 1 and token.plain[0].isupper():
            yield from (at - 1, at)
    for first, last in _enclosing_atoms(segment):
        yield from (first + 1, last)


def listed_atoms(segment: Segment) -> Iterator[int]:
    """The atoms that no word or colon separates from a neighbour, as in a list or a synopsis."""
    for left, right in pairwise(segment.atoms):
        between = segment.visible[left + 1 : right]
        if all(token.kind.role is not Role.WORD and token.plain != ":" for token in between):
            yield from (left, right)


def numbers(segment: Segment, atoms: Iterable[int]) -> list[int]:
    """The positions, among `atoms`, of numbers and numeric placeholders."""
    return [at for at in atoms if segment.visible[at].kind.type == "number"]


def ratios(segment: Segment) -> set[Span]:
    """The positions of each two numbers that one word stands between, as in "3 of 12"."""
    return {
        (left, right)
        for left, right in pairwise(numbers(segment, segment.atoms))
        if right == left + 2 and segment.visible[left + 1].kind.role is Role.WORD
    }


def _unbreakable_spans(segment: Segment) -> Iterator[Span]:
    """The zones that no pair marks, such as two words with a no-break space between them."""
    visible = segment.visible
    yield from ((left, right + 1) for left, right in (*ratios(segment), *_enclosing_atoms(segment)))
    yield from ((first + 1, last) for first, last in _enclosing_atoms(segment))
    padded = [None, *visible, None]
    for at, token in enumerate(visible):
        before, after = padded[at], padded[at + 2]
        if token.plain_space in NO_BREAK_SPACES and _is_content(before) and _is_content(token):
            yield at - 1, at + 1
        elif before and after and _joins(before, token, after):
            yield at - 1, at + 2
        elif token.is_emphatic and not any(one and one.is_emphatic for one in (before, after)):
            yield at, at + 1


def _joins(before: Token, token: Token, after: Token) -> bool:
    """Whether `token` binds its neighbours together, as in "and/or" and "64-bit"."""
    if token.kind is kinds.HYPHEN:
        return before.kind.role is Role.ATOM and _is_content(after)
    is_slash = token.plain == "/" and not (token.plain_space or after.plain_space)
    return is_slash and _is_content(before) and _is_content(after)


def _enclosing_atoms(segment: Segment) -> Iterator[Span]:
    """The positions of each two placeholders that stand for tags, as in `[X0X]Save[X9X]`.

    They are recognised by touching the words between them.
    """
    visible = segment.visible
    for first, last in pairwise(segment.ordered_atoms):
        opener, closer = visible[first], visible[last]
        if last - first > 1 and opener.kind is closer.kind is not kinds.SYMBOL:
            touches = not (visible[first + 1].plain_space or closer.plain_space)
            is_free = not first or opener.plain_space
            if touches and is_free and visible[first + 1].kind is kinds.WORD:
                yield first, last


def _is_content(token: Token | None) -> bool:
    return token is not None and token.kind.role in _CONTENT
