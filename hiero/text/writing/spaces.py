"""Chooses the white space between the tokens of a translation."""

import html
from collections.abc import Sequence
from itertools import pairwise

from hiero.text.conventions.language import Language
from hiero.text.conventions.spacing import shape
from hiero.text.structure.lone_marks import LONE_MARK
from hiero.text.structure.segments import Segment
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.text.writing.carrying import carry_spaces
from hiero.text.writing.output import OutputToken

_CONTENT = (Role.WORD, Role.ATOM)
_TOUCHING = (kinds.SYMBOL, kinds.BRACKET, kinds.PLACEHOLDER, kinds.LONE_TAG, kinds.ESCAPE)


def tidy_hyphens(outputs: Sequence[OutputToken], segment: Segment) -> list[OutputToken]:
    """Leaves out a hyphen that joins nothing, or that would become a part of an atom."""
    kept: list[OutputToken] = []
    for at, output in enumerate(outputs):
        if output.kind is kinds.HYPHEN and not (output.before or output.after):
            if not (kept and at + 1 < len(outputs)):
                continue
            left, right = kept[-1], outputs[at + 1]
            is_own = 0 <= left.source == output.source - 1 == right.source - 2
            if not (is_own and segment.visible[output.source].kind is kinds.HYPHEN):
                if left.opens or (right.kind.role is Role.ENCLOSING and not right.opens):
                    continue
                if not all(map(_may_compound, (left, right))):
                    continue
        kept.append(output)
    return kept


def free_lone_marks(outputs: Sequence[OutputToken], segment: Segment) -> list[OutputToken]:
    """Leaves out a comma that the search put after a lone mark, where both would read as one."""
    kept: list[OutputToken] = []
    for output in outputs:
        if output.plain == "," and output.is_punctuation and kept and kept[-1].kind is LONE_MARK:
            following = segment.visible[kept[-1].source + 1 : kept[-1].source + 2]
            if not (kept[-1].after or (following and following[0].plain == ",")):
                continue
        kept.append(output)
    return kept


def without_stray_stops(
    outputs: list[OutputToken], segment: Segment, target: Language
) -> list[OutputToken]:
    """Leaves out the full stop of an abbreviation that was spelled out, or has moved away."""
    visible, kept = segment.visible, outputs[:1]
    for before, output in pairwise(outputs):
        at = output.source
        if output.plain == "." and output.is_punctuation and at >= 0 and output is not outputs[-1]:
            is_inner = visible[at].plain == "." and 0 < at < len(visible) - 1
            word = visible[at - is_inner]
            is_short_form = word.kind is kinds.WORD and (is_inner or word.plain.endswith("."))
            is_followed = is_short_form and visible[min(at + 1, len(visible) - 1)].plain_space
            is_long = before.kind is kinds.WORD and len(before.plain) > len(word.plain) + 1
            if is_followed and is_long and not target.is_abbreviation(before.plain):
                continue
        kept.append(output)
    return kept


def spaces(
    outputs: Sequence[OutputToken], segment: Segment, source: Language, target: Language
) -> list[str]:
    """The space before each output."""
    spaced, usual = segment.spaced(), target.spacer.between_words
    found = [""] + [
        usual
        if _are_bare_words(left, right)
        else _between(left, right, segment.visible, spaced, target)
        for left, right in pairwise(outputs)
    ]
    carry_spaces(found, outputs, segment, source)
    return found


def _are_bare_words(left: OutputToken, right: OutputToken) -> bool:
    """A short cut for the commonest case. `_between` would agree, but it is slower."""
    are_words = left.kind is right.kind is kinds.WORD and not (left.after or right.before)
    return are_words and left.plain.isalpha() and right.plain.isalpha()


def _may_compound(output: OutputToken) -> bool:
    if output.kind.role is Role.ATOM:
        return output.kind.compounds and output.plain[0] != ":"
    return output.kind.role is not Role.PUNCTUATION


def _between(
    left: OutputToken,
    right: OutputToken,
    visible: Sequence[Token],
    spaced: Sequence[bool],
    language: Language,
) -> str:
    if (left.after or right.before) and _would_merge(left, right):
        return " "
    if left.kind.role is Role.ENCLOSING and left.opens:
        return left.padding
    if right.kind.role is Role.ENCLOSING and not right.opens:
        return right.padding
    if kinds.HYPHEN in (left.kind, right.kind) or right.kind is kinds.ACCELERATOR_SUFFIX:
        return ""
    if left.is_spaced_after or right.is_spaced_before:
        return ""
    if (left.after or right.before) and 0 <= left.source == right.source - 1:
        kinds_of_both = (
            left.kind,
            right.kind,
            visible[left.source].kind,
            visible[right.source].kind,
        )
        # An apostrophe beside the markup ends a word, so the two sides translate as two words.
        edges = visible[left.source].plain[-1], visible[right.source].plain[0]
        is_one_word = not spaced[right.source] and "'" not in edges
        if is_one_word and all(kind is kinds.WORD for kind in kinds_of_both):
            return ""
    in_source = None
    if left.source >= 0 and _touches(left, right, left.source + 1, visible, spaced):
        return ""
    if right.source > 0 and _touches(right, left, right.source, visible, spaced):
        return ""
    if _is_dash(left, visible, spaced) or _is_dash(right, visible, spaced):
        return " "
    if 0 <= left.source == right.source - 1 and not left.kind.role is right.kind.role is Role.WORD:
        own = ((visible[one.source].kind, one.kind) for one in (left, right))
        if all(was.role is now.role and was is not kinds.UNSPACED for was, now in own):
            in_source = " " if spaced[right.source] else ""
    space = language.spacer.between(_shape(left), _shape(right), in_source)
    is_mixed = (left.kind is kinds.UNSPACED) != (right.kind is kinds.UNSPACED)
    if is_mixed and not language.is_unspaced and {left.kind.role, right.kind.role} <= {*_CONTENT}:
        return space or " " * (in_source is None)
    return space or " " * (in_source != "" and _would_merge(left, right))


def _shape(output: OutputToken) -> str:
    plain = html.unescape(output.plain) if output.kind.role is Role.PUNCTUATION else output.plain
    return shape(output.kind, plain.replace("’", "'"), opens=output.opens)


def _touches(
    output: OutputToken,
    other: OutputToken,
    boundary: int,
    visible: Sequence[Token],
    spaced: Sequence[bool],
) -> bool:
    """Whether `output` joins `other` as its source token joined a word, as in `R&D` or `file(s)`.

    `boundary` is the source position just after the side of that token which faces `other`.
    """
    if spaced[boundary] or output.kind.role is Role.WORD or other.kind.role not in _CONTENT:
        return False
    token, touched = (
        visible[output.source],
        visible[boundary if boundary > output.source else boundary - 1],
    )
    if (
        touched.kind is kinds.UNSPACED
        or touched.kind.role not in _CONTENT
        or touched.plain[0] == "'"
    ):
        return False
    if output.kind.role is Role.PUNCTUATION:
        is_between = not (spaced[output.source] or spaced[output.source + 1])
        return (
            is_between
            and output.plain == token.plain
            and output.plain in ":,;/"
            and (visible[other.source] is touched)
        )
    is_same = other.source >= 0 and visible[other.source] is touched
    is_same = is_same and other.kind.role is touched.kind.role
    return is_same or (
        other.kind.role is touched.kind.role is Role.WORD and output.kind in _TOUCHING
    )


def _is_dash(output: OutputToken, visible: Sequence[Token], spaced: Sequence[bool]) -> bool:
    """Whether the output copies a hyphen or a slash that had a space on each side."""
    at = output.source
    is_copy = output.plain in ("-", "--", "/") and at >= 0 and visible[at].plain == output.plain
    return is_copy and spaced[at + 1] and (spaced[at] or not at)


def _would_merge(left: OutputToken, right: OutputToken) -> bool:
    """Whether two outputs with no space between them would be read as something else."""
    if left.after or right.before:
        # Markdown's marks must not stand between a letter and punctuation, nor `_` in a word.
        closer, opener = left.after[-1:], right.before[:1]
        outer, inner = (right, left) if closer in ("*", "_", "~") else (left, right)
        if {closer, opener}.isdisjoint("*_~") or outer.kind.role not in _CONTENT:
            return closer == opener in "*_~"
        if outer is right and right.plain[0] in "'’":
            return False
        return "_" in (closer, opener) or inner.kind is not kinds.UNSPACED
    if right.kind.role is Role.ATOM:
        return left.kind.role is Role.ATOM or left.plain[-1] in "/-.:" or _is_spaced_word(left)
    if left.kind.role is Role.ATOM:
        return right.plain[0] in "/-" or _is_spaced_word(right)
    return right.plain == "(" and left.plain == "]"


def _is_spaced_word(output: OutputToken) -> bool:
    return output.kind is kinds.WORD and not {output.plain[0], output.plain[-1]} & {"'", "’"}
