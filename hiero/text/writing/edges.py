"""A translation starts and ends as its source does: in a colon, an ellipsis, a stop or none."""

from itertools import takewhile

from hiero.text import kinds
from hiero.text.language import Language
from hiero.text.segments import Segment
from hiero.text.writing.pieces import Piece

_ENDINGS = {
    **dict.fromkeys(":：", "colon"),
    **dict.fromkeys(("…", "...", "……"), "ellipsis"),
    **dict.fromkeys(".。｡।۔։", "stop"),
    **dict.fromkeys("?？؟", "question"),
    **dict.fromkeys("!！", "exclamation"),
}
_COMMAS = frozenset(",;、，；")
_DASHES = ("–", "—")
_WIDE = dict(zip(".?!", "。？！", strict=True))
_NARROW = dict(zip("。？！：", ".?!:", strict=True))
_WITHOUT_STOPS = ("km", "lo", "th")


def start_as_source(pieces: list[Piece], segment: Segment) -> list[Piece]:
    """A dash, a `#` or "1." that came to the start of a line would be a bullet or a heading."""
    first = segment.units[0]
    while (
        pieces[1:] and pieces[0].is_punctuation and pieces[0].plain not in ("¿", "¡", first.plain)
    ):
        if first.kind is kinds.MARK and pieces[0].plain in _DASHES:
            break
        del pieces[0]
    if pieces[1:] and pieces[0].source != 0 and not pieces[0].before:
        is_number = pieces[0].kind is kinds.NUMBER and segment.format == "markdown"
        while is_number and pieces[2:] and pieces[1].is_punctuation and pieces[1].plain == ".":
            del pieces[1]
        is_sign = (
            pieces[0].kind in (kinds.SYMBOL, kinds.RULER) and pieces[0].plain[0] in "#>*+=-|~`"
        )
        if is_sign and not (pieces[1].before or pieces[1].after or pieces[0].after):
            pieces[:2] = pieces[1], pieces[0]
    return pieces


def end_as_source(
    pieces: list[Piece], segment: Segment, source: Language, target: Language
) -> list[Piece]:
    wanted = list(
        takewhile(lambda t: t.kind is kinds.MARK and t.plain in _ENDINGS, reversed(segment.tokens))
    )[::-1]
    last = segment.units[-1]
    if not wanted and (last.kind is kinds.MARK or source.truecaser.is_lower_cased):
        return pieces
    first = len(segment.units) - len(wanted)
    chosen = []
    while len(pieces) > 1 and _is_ending(pieces[-1]):
        chosen.append(pieces.pop())
    if any(piece.source >= first and piece.is_fixed for piece in pieces):  # A term has taken it.
        return pieces
    pieces = [one for one in pieces if not (one.source >= first and _is_ending(one))]
    endings = [_ENDINGS[token.plain] for token in wanted]
    if endings == ["stop"] and not chosen:
        is_closed = len(pieces) > 1 and pieces[-1].source < 0 and _is_ending(pieces[-2])
        if is_closed or target.code in _WITHOUT_STOPS:
            return pieces
    if len(endings) == 1 and chosen and endings != ["ellipsis"]:
        own = _ENDINGS.get(chosen[0].plain)
        is_greek = target.code == "el" and (endings[0], chosen[0].plain) == ("question", ";")
        if own == endings[0] or is_greek:
            text = wanted[0].text if chosen[0].plain == wanted[0].plain else chosen[0].plain
            return [*pieces, Piece(kinds.MARK, text, first)]
    if endings == ["stop"] and pieces and pieces[-1].kind is kinds.WORD:
        pieces[-1].plain = pieces[-1].plain.rstrip(".") or "."  # An abbreviation's serves for both.
    widths = _NARROW
    if target.is_unspaced:
        widths = {".": "。"} if target.code == "ja" else _WIDE
    return pieces + [
        Piece(kinds.MARK, widths.get(token.plain, token.text), at)
        for at, token in enumerate(wanted, first)
    ]


def _is_ending(piece: Piece) -> bool:
    return piece.is_punctuation and (piece.plain in _ENDINGS or piece.plain in _COMMAS)
