"""Carries a sentence's line breaks, no-break spaces and direction marks into its translation."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from hiero.text.conventions.language import Language
from hiero.text.structure.segments import NO_BREAK_SPACES, Segment
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.patterns import DIRECTION_MARKS
from hiero.text.tokens.token import Token
from hiero.text.writing.output import OutputToken


def carry_spaces(
    spaces: list[str], outputs: Sequence[OutputToken], segment: Segment, source: Language
) -> None:
    """Puts the source's unusual spaces into `spaces`, which holds the space before each output."""
    carried = list(_unusual(segment, source))
    if not carried:
        return
    firsts = {output.source: at for at, output in reversed(list(enumerate(outputs)))}
    lasts = {output.source: at for at, output in enumerate(outputs)}
    offsets = list(accumulate((len(output.plain) + 1 for output in outputs), initial=0))
    floating = []
    for position, token in carried:
        is_blank = any(map(str.isspace, token.plain_space))
        sides = [firsts.get(position, 0), lasts.get(position - 1, len(outputs)) + 1]
        if (
            segment.visible[position - 1].kind.role is Role.ATOM
            or token.plain_space[:1] in DIRECTION_MARKS
        ):
            sides.reverse()
        free = (" ",) if is_blank else (" ", "")
        place = next((at for at in sides if 0 < at < len(outputs) and spaces[at] in free), None)
        # A line break keeps its relative place in the text. Other spaces stay beside their words.
        if place and "\n" not in token.plain_space and "\r" not in token.plain_space:
            spaces[place] = token.space + ("" if is_blank else spaces[place])
        else:
            share = (token.start - segment.tokens[0].start) / len(segment.text)
            floating.append((share * offsets[-1], token.space + ("" if is_blank else " ")))
    places = _places(spaces, outputs, len(floating))
    at = 0
    for number, (offset, space) in enumerate(floating[: len(places)]):
        last = len(places) - min(len(floating), len(places)) + number
        while at < last and offsets[places[at]] + offsets[places[at + 1]] < 2 * offset:
            at += 1
        spaces[places[at]] = space
        at += 1


def _unusual(segment: Segment, language: Language) -> Iterator[tuple[int, Token]]:
    """Each token that follows an unusual space, such as a line break, with its visible position."""
    position = 0
    for before, token in pairwise(segment.tokens):
        position += before.kind.role is not Role.STYLE
        is_inner = before.opens or (token.partner and not token.opens)
        if token.space not in ("", " ") and not is_inner:
            is_typography = language.code == "fr" and token.kind.role is Role.PUNCTUATION
            if not (is_typography and token.plain_space in NO_BREAK_SPACES):
                yield position, token


def _places(spaces: Sequence[str], outputs: Sequence[OutputToken], wanted: int) -> list[int]:
    """The outputs before which a line may break, the safest ones if there are `wanted` of those.

    A dash or a number at the start of a line could be markup.
    """
    free = [at for at in range(1, len(outputs)) if spaces[at] in ("", " ")]
    spaced = [
        at
        for at in free
        if spaces[at] or outputs[at].kind is outputs[at - 1].kind is kinds.UNSPACED
    ]
    safe = [at for at in spaced if _may_start_line(outputs[at])]
    return next((places for places in (safe, spaced) if len(places) >= wanted), free)


def _may_start_line(output: OutputToken) -> bool:
    kind = output.kind
    is_text = kind.role in (Role.WORD, Role.ENCLOSING) or kind.type in ("text", "name")
    return is_text and not output.plain.startswith(("```", "<!", "<?"))
