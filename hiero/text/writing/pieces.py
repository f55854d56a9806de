"""What the search's words may put into the text."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import regex

from hiero._native import HYPHEN, JOINT
from hiero.text import kinds, patterns
from hiero.text.folding import INVISIBLE
from hiero.text.kinds import Kind, Role
from hiero.text.language import Language
from hiero.text.pairing import BRACKETS, QUOTES
from hiero.text.segments import Segment
from hiero.text.tokens import Token
from hiero.text.words import CLOSING, SPACE_STAND_IN

_ENCLOSING = {
    **{mark: kinds.BRACKET for pair in BRACKETS.items() for mark in pair},
    **dict.fromkeys((*QUOTES, *"".join(QUOTES.values())), kinds.QUOTE),
    **{CLOSING + mark: kinds.QUOTE for mark in ('"', "'", "''")},
}
MARKS = frozenset(_ENCLOSING)
_LANGUAGE = regex.compile(
    r"(?P<word>['’]?(?!www\.)[\p{L}\p{N}](?:[\p{L}\p{N}\p{M}\u00ad\u200c\u200d'’·.\-\u00a0\u202f]"
    r"|[,:/](?=\d))*+)|[\p{P}--[\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Pc}%&#*@\\\"']]++",
    regex.VERSION1,
)
_MAX_ENDING = 2
_UNSPACED = regex.compile(patterns.UNSPACED, regex.VERSION1)
_OLD_ACCELERATOR = regex.compile(r"(\p{L}*)_(\p{L}[\p{L}\-]*)")


@dataclass(slots=True, eq=False)
class Piece:
    """A token of the translation."""

    kind: Kind
    plain: str
    source: int = -1
    """The unit that it translates, if any."""
    is_fixed: bool = False
    """Whether it is a term's or a source word's own spelling, which is not to be made regular."""
    opens: bool = False
    padding: str = ""
    """The space inside a bracket or a quotation mark."""
    before: str = ""
    """Markup that opens here."""
    after: str = ""
    is_spaced_before: bool = False
    """Whether that markup has a space inside it, in the place of one outside."""
    is_spaced_after: bool = False
    is_joint: bool = False
    """Whether it is a hyphen that goes if its neighbours can be written as one word."""

    @property
    def is_punctuation(self) -> bool:
        """Whether it is a mark that the search chose, and that carries no markup."""
        is_mark = self.kind.role is Role.MARK
        return is_mark and not (self.before or self.after or self.is_fixed)


def read_pieces(
    segment: Segment,
    words: Sequence[str],
    sources: Sequence[int],
    given: Collection[int],
    branches: Mapping[Token, str],
    language: Language,
) -> list[Piece]:
    """Atoms come from the source alone, each once, but for those at the `given` positions, which
    terms have translated. Whatever else could be markup is left out."""
    pieces = []
    missing = {at for at in segment.atoms if at not in given}
    for word, at in zip(words, sources, strict=True):
        is_copy = at >= 0 and word == segment.words[at]
        if at in missing and is_copy:
            missing.remove(at)
            pieces.append(Piece(segment.units[at].kind, "", at))
        elif at in given and not (is_copy and segment.units[at].kind.role is Role.ATOM):
            pieces.append(_given(word, at, segment))
        elif at in given:
            pieces.append(Piece(segment.units[at].kind, segment.units[at].text, at))
        elif is_copy and segment.units[at].kind.role is Role.WORD:
            pieces.append(_copied(segment.units[at], at, language))
        elif is_copy and _is_inner_entity(segment, at):
            pieces.append(Piece(kinds.MARK, segment.units[at].text, at))
        elif piece := _translated(word, at, language):
            if at >= 0 and segment.units[at].partner:
                piece.source = -1
            pieces.append(piece)
    if "(" in words:
        pieces = _without_endings(pieces, segment)
    pieces += (Piece(segment.units[at].kind, "", at) for at in sorted(missing))
    for piece in pieces:
        if not piece.plain:
            piece.plain = branches.get(
                segment.units[piece.source], segment.units[piece.source].text
            )
    return pieces


def _is_inner_entity(segment: Segment, at: int) -> bool:
    """A mark such as `&mdash;`. The sentence's last one is spelled with its ending."""
    token = segment.units[at]
    is_ending = at + 1 == len(segment.units) and token.plain in ".:?!…"
    return token.kind is kinds.MARK and token.text != token.plain and not is_ending


def _without_endings(pieces: list[Piece], segment: Segment) -> list[Piece]:
    """An ending such as the "(n)" of "neue(n)" goes with its brackets, unless the source has it."""
    for at in reversed(range(1, len(pieces) - 2)):
        if [piece.plain for piece in pieces[at : at + 3 : 2]] == ["(", ")"]:
            ending = pieces[at + 1]
            is_own = ending.source > 0 and segment.units[ending.source - 1].opens
            if ending.kind is kinds.WORD and len(ending.plain) <= _MAX_ENDING and not is_own:
                del pieces[at : at + 3]
    return pieces


def _given(word: str, at: int, segment: Segment) -> Piece:
    text = word.replace(SPACE_STAND_IN, " ") if len(word) > 1 else word
    kind = word_kind(text) if any(map(str.isalnum, text)) else kinds.MARK
    return Piece(kind, segment.escaped(text), at, is_fixed=True)


def _copied(token: Token, at: int, language: Language) -> Piece:
    is_respelled = token.accelerator or len(token.text) < len(token.plain)
    if is_respelled or "'" in (token.plain[0], token.plain[-1]):
        return Piece(token.kind, token.plain.replace("'", language.apostrophe or "'"), at)
    text = token.text if token.text.isascii() else INVISIBLE.sub("", token.text)
    return Piece(token.kind, text, at, is_fixed="&" in text)


def _translated(word: str, at: int, language: Language) -> Piece | None:
    if word.isalpha():
        return Piece(word_kind(word), word, at)
    if word == HYPHEN:
        return Piece(kinds.HYPHEN, "-", at)
    if word == JOINT:
        return Piece(kinds.HYPHEN, "-", at, is_joint=True)
    if kind := _ENCLOSING.get(word):
        return Piece(kind, word.removeprefix(CLOSING), opens=not word.startswith(CLOSING))
    if "_" in word and (marked := _OLD_ACCELERATOR.fullmatch(word)):
        return _translated(marked[1] + marked[2], at, language)
    match = _LANGUAGE.fullmatch(word)
    if match is None:
        return None
    if language.apostrophe:
        word = word.replace("'", language.apostrophe)
    return Piece(word_kind(word) if match["word"] else kinds.MARK, word, at)


def word_kind(word: str) -> Kind:
    return kinds.UNSPACED if not word.isascii() and _UNSPACED.match(word) else kinds.WORD
