"""Puts each of the source's pairs around the translation of what it enclosed.

The result is built from the source's tree, so its pairs nest whatever the search did. The
search's own brackets and quotes only say how far a pair reaches, and in which style it is.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from hiero.text.conventions.language import Language
from hiero.text.conventions.quotes import Style
from hiero.text.scanning.pairing import QUOTES
from hiero.text.structure.segments import Pair
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.writing.output import OutputToken

_MAX_REACH = 3
"""How many unlinked words may lie between a pair's delimiter and its nearest linked word."""


class _Delimiter(NamedTuple):
    """The bracket or quotation mark that the search put at one end of a pair, if it put one."""

    text: str = ""
    origin: int = -1


def enclose(
    outputs: list[OutputToken], pairs: Sequence[Pair], language: Language, outer: str = ""
) -> list[OutputToken]:
    """Gathers each pair's outputs and wraps them. `outer` holds the enclosing quotation's marks."""
    if not pairs:
        return _without_enclosing(outputs, language)
    begins = [pair.begin for pair in pairs]
    owners = [_owner(output.source, pairs, begins) for output in outputs]
    members: list[list[int]] = [[] for _ in pairs]
    for at, owner in enumerate(owners):
        if owner is not None:
            members[owner].append(at)
    delimiters = [
        _extend_pair(outputs, owners, number, own, pairs[number])
        for number, own in enumerate(members)
    ]
    contents: list[list[OutputToken]] = [[] for _ in pairs]
    order: list[OutputToken | int] = []
    for output, owner in zip(outputs, owners, strict=True):
        if owner is None:
            order.append(output)
        elif owner >= 0:
            if not contents[owner]:
                order.append(owner)
            contents[owner].append(output)
    for number, pair in enumerate(pairs):
        if not contents[number]:  # Untranslated words are better than an empty pair.
            order.append(number)
            own = enumerate(pair.visible, pair.begin)
            contents[number] = [
                OutputToken(t.kind, t.text, at)
                for at, t in own
                if not t.partner and t.kind.role is not Role.ATOM
            ]
    result: list[OutputToken] = []
    for item in order:
        if isinstance(item, int):
            result += _written(pairs[item], contents[item], delimiters[item], language, outer)
        elif item.kind.role is not Role.ENCLOSING or _is_possessive(item, result, language):
            result.append(item)
    return result


def keep_own_quotes(
    outputs: list[OutputToken], may_stay_open: bool
) -> tuple[list[OutputToken], list[OutputToken]]:
    """Keeps the search's quotation marks, where the source language has none.

    Each quotation is closed, unless it `may_stay_open`. Returns the outputs, and separately the
    closing marks that belong after the sentence's final punctuation.
    """
    result: list[OutputToken] = []
    closers: list[str] = []
    for output in outputs:
        if output.kind.role is not Role.ENCLOSING:
            result.append(output)
        elif closers and output.plain in closers[-1]:
            closers.pop()
            result.append(OutputToken(kinds.QUOTE, output.plain, origin=output.origin))
        elif output.plain in QUOTES and output.opens and output.plain not in "”'`":
            closers.append(QUOTES[output.plain])
            result.append(output)
        elif may_stay_open and output.plain == "”" and result:  # An earlier sentence opened it.
            result.append(OutputToken(kinds.QUOTE, output.plain, origin=output.origin))
    while closers and result[-1].opens:
        del closers[-1], result[-1]
    last = [OutputToken(kinds.QUOTE, choices[0]) for choices in reversed(closers)]
    if may_stay_open:
        last.clear()
    while result and result[-1].kind is kinds.QUOTE:
        last.insert(0, result.pop())
    return result, last


def _owner(source: int, pairs: Sequence[Pair], begins: list[int]) -> int | None:
    """The number of the pair that encloses a source position, if any does."""
    number = bisect_right(begins, source) - 1
    return number if number >= 0 and source < pairs[number].end else None


def _extend_pair(
    outputs: Sequence[OutputToken],
    owners: list[int | None],
    number: int,
    own: list[int],
    pair: Pair,
) -> tuple[_Delimiter, _Delimiter]:
    """Gives the pair `number` the unlinked outputs among and around its linked ones, `own`.

    Returns the opening and closing delimiters that the search chose. Their owner becomes -1, which
    drops them.
    """
    if not own:
        return _Delimiter(), _Delimiter()
    for at in own[:-1]:
        while owners[at + 1] is None and outputs[at + 1].source < 0:
            at += 1
            owners[at] = number
    delimiters = []
    for edge, step in ((own[0], -1), (own[-1], 1)):
        delimiter, inner = _Delimiter(), _inner_delimiters(pair, step)
        for at in range(edge + step, edge + step * (_MAX_REACH + inner + 2), step):
            if not 0 <= at < len(outputs) or owners[at] is not None or outputs[at].source >= 0:
                break
            if outputs[at].kind.role is Role.ENCLOSING and (inner := inner - 1) < 0:
                if outputs[at].kind is pair.opener.kind:
                    delimiter, owners[at] = _Delimiter(outputs[at].plain, outputs[at].origin), -1
                    for between in range(edge + step, at, step):
                        owners[between] = number
                break
        delimiters.append(delimiter)
    return delimiters[0], delimiters[1]


def _inner_delimiters(pair: Pair, step: int) -> int:
    """How many delimiters of nested pairs stand at the pair's start (`step` -1) or its end (1)."""
    if not pair.children:
        return 0
    child = pair.children[0 if step < 0 else -1]
    visible = child.opener.kind.role is Role.ENCLOSING
    reaches = child.begin - visible == pair.begin if step < 0 else child.end + visible == pair.end
    return visible + _inner_delimiters(child, step) if reaches else 0


def _written(
    pair: Pair,
    content: list[OutputToken],
    delimiters: tuple[_Delimiter, _Delimiter],
    language: Language,
    outer: str,
) -> list[OutputToken]:
    """A pair's content, wrapped in the source's markup or in brackets or quotation marks."""
    opener, closer = pair.opener, pair.opener.partner
    assert closer
    if opener.kind.role is Role.STYLE:
        inside = enclose(content, pair.children, language, outer)
        if not inside:
            text = opener.text + pair.inner_space + closer.text
            return [OutputToken(kinds.LONE_TAG, text)]
        outside = []
        while (
            inside[1:]
            and inside[0].is_punctuation
            and pair.visible[0].kind.role is not Role.PUNCTUATION
        ):
            if inside[0].plain in "¿¡":
                break
            outside.append(inside.pop(0))
        inside[0].before = opener.text + pair.inner_space + inside[0].before
        inside[-1].after += closer.space + closer.text
        inside[0].is_spaced_before |= bool(pair.inner_space and not opener.space)
        is_tag = closer.kind is kinds.TAG
        inside[-1].is_spaced_after |= bool(is_tag and closer.space and not pair.space_after)
        return outside + inside
    first, last = delimiters
    style, paddings = Style(opener.text, closer.text), (pair.inner_space, closer.space)
    if opener.kind is kinds.QUOTE:
        chosen = language.quoting.choose(opener, first.text, last.text, outer)
        outer = chosen.opener + chosen.closer
        if outer != opener.plain + closer.plain:
            style = chosen
        if chosen.padding or opener.plain in "«‹":
            paddings = (chosen.padding, chosen.padding)
    return [
        OutputToken(
            opener.kind, style.opener, pair.begin - 1, first.origin, opens=True, padding=paddings[0]
        ),
        *enclose(content, pair.children, language, outer),
        OutputToken(opener.kind, style.closer, pair.end, last.origin, padding=paddings[1]),
    ]


def _without_enclosing(outputs: list[OutputToken], language: Language) -> list[OutputToken]:
    result: list[OutputToken] = []
    for output in outputs:
        if output.kind.role is not Role.ENCLOSING or _is_possessive(output, result, language):
            result.append(output)
    return result


def _is_possessive(
    delimiter: OutputToken, before: Sequence[OutputToken], language: Language
) -> bool:
    """Whether a quotation mark is the apostrophe of "the cats' food". If so, makes it a word."""
    last = before[-1] if before else None
    if language.code != "en" or delimiter.plain not in "'’" or not delimiter.opens or last is None:
        return False
    if last.kind is not kinds.WORD or not last.plain.endswith("s"):
        return False
    delimiter.kind, delimiter.opens = kinds.WORD, False
    delimiter.plain = language.apostrophe or delimiter.plain
    return True
