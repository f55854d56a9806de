"""Puts each of the source's pairs around the translation of what it enclosed.

The result is built from the source's tree, so its pairs nest whatever the search did. The
search's own brackets and quotes only say how far a pair reaches, and in which style it is.
"""

from bisect import bisect_right
from collections.abc import Sequence

from hiero.text import kinds
from hiero.text.kinds import Role
from hiero.text.language import Language
from hiero.text.pairing import QUOTES
from hiero.text.quotes import Style
from hiero.text.segments import Pair
from hiero.text.writing.pieces import Piece

_MAX_REACH = 3
"""How many unlinked words may lie between a pair's mark and its first linked word."""


def enclose(
    pieces: list[Piece], pairs: Sequence[Pair], language: Language, outer: str = ""
) -> list[Piece]:
    if not pairs:
        return _without_marks(pieces, language)
    begins = [pair.begin for pair in pairs]
    owners = [_owner(piece.source, pairs, begins) for piece in pieces]
    members: list[list[int]] = [[] for _ in pairs]
    for at, owner in enumerate(owners):
        if owner is not None:
            members[owner].append(at)
    marks = [
        _claim(pieces, owners, number, own, pairs[number]) for number, own in enumerate(members)
    ]
    contents: list[list[Piece]] = [[] for _ in pairs]
    order: list[Piece | int] = []
    for piece, owner in zip(pieces, owners, strict=True):
        if owner is None:
            order.append(piece)
        elif owner >= 0:
            if not contents[owner]:
                order.append(owner)
            contents[owner].append(piece)
    for number, pair in enumerate(pairs):
        if not contents[number]:  # Its words untranslated are better than none.
            order.append(number)
            own = enumerate(pair.units, pair.begin)
            contents[number] = [
                Piece(t.kind, t.text, at)
                for at, t in own
                if not t.partner and t.kind.role is not Role.ATOM
            ]
    result: list[Piece] = []
    for item in order:
        if isinstance(item, int):
            result += _written(pairs[item], contents[item], marks[item], language, outer)
        elif item.kind.role is not Role.ENCLOSING or _is_possessive(item, result, language):
            result.append(item)
    return result


def keep_own_quotes(pieces: list[Piece]) -> tuple[list[Piece], list[Piece]]:
    """For a language that quotes where its source does not: the search's quotations, and apart
    from them the marks that close at the end of the sentence."""
    result: list[Piece] = []
    closers: list[str] = []
    for piece in pieces:
        if piece.kind.role is not Role.ENCLOSING:
            result.append(piece)
        elif closers and piece.plain in closers[-1]:
            closers.pop()
            result.append(Piece(kinds.QUOTE, piece.plain))
        elif piece.plain in QUOTES and piece.opens and piece.plain not in "”'`":
            closers.append(QUOTES[piece.plain])
            result.append(piece)
    while closers and result[-1].opens:
        del closers[-1], result[-1]
    last = [Piece(kinds.QUOTE, marks[0]) for marks in reversed(closers)]
    while result and result[-1].kind is kinds.QUOTE:
        last.insert(0, result.pop())
    return result, last


def _owner(source: int, pairs: Sequence[Pair], begins: list[int]) -> int | None:
    number = bisect_right(begins, source) - 1
    return number if number >= 0 and source < pairs[number].end else None


def _claim(
    pieces: Sequence[Piece], owners: list[int | None], number: int, own: list[int], pair: Pair
) -> tuple[str, str]:
    """Gives a pair the unlinked pieces inside it. Returns the search's marks, which go to -1."""
    if not own:
        return "", ""
    for at in own[:-1]:
        while owners[at + 1] is None and pieces[at + 1].source < 0:
            at += 1
            owners[at] = number
    marks = []
    for edge, step in ((own[0], -1), (own[-1], 1)):
        mark, inner = "", _inner_marks(pair, step)
        for at in range(edge + step, edge + step * (_MAX_REACH + inner + 2), step):
            if not 0 <= at < len(pieces) or owners[at] is not None or pieces[at].source >= 0:
                break
            if pieces[at].kind.role is Role.ENCLOSING and (inner := inner - 1) < 0:
                if pieces[at].kind is pair.opener.kind:
                    mark, owners[at] = pieces[at].plain, -1
                    for between in range(edge + step, at, step):
                        owners[between] = number
                break
        marks.append(mark)
    return marks[0], marks[1]


def _inner_marks(pair: Pair, step: int) -> int:
    """How many marks of pairs inside this one stand at its start, or at its end."""
    if not pair.children:
        return 0
    child = pair.children[0 if step < 0 else -1]
    visible = child.opener.kind.role is Role.ENCLOSING
    reaches = child.begin - visible == pair.begin if step < 0 else child.end + visible == pair.end
    return visible + _inner_marks(child, step) if reaches else 0


def _written(
    pair: Pair, content: list[Piece], marks: tuple[str, str], language: Language, outer: str
) -> list[Piece]:
    opener, closer = pair.opener, pair.opener.partner
    assert closer
    if opener.kind.role is Role.STYLE:
        inside = enclose(content, pair.children, language, outer)
        if not inside:
            text = opener.text + pair.inner_space + closer.text
            return [Piece(kinds.LONE_TAG, text)]
        outside = []
        while inside[1:] and inside[0].is_punctuation and pair.units[0].kind.role is not Role.MARK:
            if inside[0].plain in "¿¡":
                break
            outside.append(inside.pop(0))
        inside[0].before = opener.text + pair.inner_space + inside[0].before
        inside[-1].after += closer.space + closer.text
        inside[0].is_spaced_before |= bool(pair.inner_space and not opener.space)
        is_tag = closer.kind is kinds.TAG
        inside[-1].is_spaced_after |= bool(is_tag and closer.space and not pair.space_after)
        return outside + inside
    style, paddings = Style(opener.text, closer.text), (pair.inner_space, closer.space)
    if opener.kind is kinds.QUOTE:
        chosen = language.quoting.choose(opener, *marks, outer)
        outer = chosen.opener + chosen.closer
        if outer != opener.plain + closer.plain:
            style = chosen
        if chosen.padding or opener.plain in "«‹":
            paddings = (chosen.padding, chosen.padding)
    return [
        Piece(opener.kind, style.opener, pair.begin - 1, opens=True, padding=paddings[0]),
        *enclose(content, pair.children, language, outer),
        Piece(opener.kind, style.closer, pair.end, padding=paddings[1]),
    ]


def _without_marks(pieces: list[Piece], language: Language) -> list[Piece]:
    result: list[Piece] = []
    for piece in pieces:
        if piece.kind.role is not Role.ENCLOSING or _is_possessive(piece, result, language):
            result.append(piece)
    return result


def _is_possessive(mark: Piece, before: Sequence[Piece], language: Language) -> bool:
    """English writes "the cats' food". Makes the mark a word if so."""
    last = before[-1] if before else None
    if language.code != "en" or mark.plain not in "'’" or not mark.opens or last is None:
        return False
    if last.kind is not kinds.WORD or not last.plain.endswith("s"):
        return False
    mark.kind, mark.opens, mark.plain = kinds.WORD, False, language.apostrophe or mark.plain
    return True
