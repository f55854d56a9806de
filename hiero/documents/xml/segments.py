"""Translating a segment that has inline codes."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable
from itertools import groupby

from hiero.documents.xml.codes import Code, Piece, is_protected
from hiero.documents.xml.elements import Element
from hiero.documents.xml.tags import TAG, Tags, nested_pairs, tagged_text

PROTECTED_TEXT = "#text"
"""The name of the element that stands for text between markers which forbid translating it."""

_TAG_OR_BREAK = re.compile(rf"{TAG.pattern}|[\n\t]")


def segment_text(source: list[Piece]) -> str:
    """A segment as the model is given it."""
    source = _merged(source)
    return tagged_text(source, Tags(source).of(source))


def text_like(target: list[Piece], source: list[Piece]) -> str:
    """A target, with the tags that its codes have in the source."""
    source, target = _merged(source), _merged(target)
    tags = Tags(source)
    tags.of(source)
    return tagged_text(target, tags.of(target))


def translate_pieces(source: list[Piece], translate: Callable[[str], str]) -> list[Piece]:
    """Translates a segment, in which every code comes back once and in a valid order.

    If the translation of the whole breaks the codes, each text between them is translated alone.
    """
    source = _merged(source)
    if not any(isinstance(piece, str) and piece.strip() for piece in source):
        return source
    tags = Tags(source).of(source)
    target = _parsed(translate(tagged_text(source, tags)), source, tags)
    if not target or not _keeps_codes(_codes(source), _codes(target)):
        return [translate(piece) if isinstance(piece, str) else piece for piece in source]
    return _spaced_like(source, target)


def with_text_protected(pieces: list[Piece], markers: dict[object, bool]) -> list[Piece]:
    """Turns text into a code where XLIFF 2's markers forbid translating it.

    `markers` holds those that are open, each with whether it protects. It is updated, since a
    span may go on in a unit's next segment. The innermost marker decides.
    """
    result = []
    for piece in pieces:
        if isinstance(piece, str):
            if next(reversed(markers.values()), False):
                piece = Code(Element(PROTECTED_TEXT, {}, 0, 0, content=[piece]), "empty")
        elif piece.role == "close":
            markers.pop(piece.link, None)
        elif piece.role == "open" and _says_whether_to_translate(piece.element):
            markers[piece.link] = is_protected(piece.element)
        result.append(piece)
    return result


def _says_whether_to_translate(marker: Element) -> bool:
    has_switch = is_protected(marker) or "translate" in marker.attributes
    return marker.name in ("sm", "mrk") and has_switch


def _merged(pieces: list[Piece]) -> list[Piece]:
    """Joins adjacent texts, since the parser may deliver one run of text in several parts."""
    merged: list[Piece] = []
    for is_text, run in groupby(pieces, lambda piece: isinstance(piece, str)):
        items = list(run)
        merged += ["".join(map(str, items))] if is_text else items
    return merged


def _parsed(text: str, source: list[Piece], tags: dict[Code, str]) -> list[Piece]:
    """Turns a translation's tags back into codes. Returns an empty list if a tag is repeated.

    Line breaks and tabs are matched with the source's in order, whether they were codes or text.
    """
    waiting: defaultdict[str, deque[Code | None]] = defaultdict(deque)
    for piece in source:
        if isinstance(piece, Code):
            waiting[tags[piece]].append(piece)
        else:
            for match in _TAG_OR_BREAK.finditer(piece):
                waiting[match[0]].append(None)
    pieces: list[Piece] = []
    done = 0
    for match in _TAG_OR_BREAK.finditer(text):
        if match[0] not in waiting:
            continue
        if not waiting[match[0]] and not match[0].isspace():
            return []
        if waiting[match[0]] and (code := waiting[match[0]].popleft()):
            pieces += [text[done : match.start()], code]
            done = match.end()
    return [*pieces, text[done:]]


def _codes(pieces: list[Piece]) -> list[Code]:
    return [piece for piece in pieces if isinstance(piece, Code)]


def _keeps_codes(source: list[Code], target: list[Code]) -> bool:
    """Whether the target has the source's codes, with pairs nested and immovable codes in order."""
    pairs = nested_pairs(source)
    paired = {*pairs, *pairs.values()}

    def is_fixed(code: Code) -> bool:
        is_half = code not in paired and (code.role != "empty" or code.element.name == "it")
        return is_half or code.element.attributes.get("canReorder", "yes") != "yes"

    return (
        Counter(source) == Counter(target)
        and pairs.items() <= nested_pairs(target).items()
        and list(filter(is_fixed, source)) == list(filter(is_fixed, target))
    )


def _spaced_like(source: list[Piece], target: list[Piece]) -> list[Piece]:
    """Restores the source's spacing around each code that stands for white space, whose tag was
    padded. In `target`, text and codes alternate."""
    padded = ["", *source, ""]
    places = {piece: at for at, piece in enumerate(padded) if isinstance(piece, Code)}
    spaced = list(target)
    for at, code in enumerate(target):
        if isinstance(code, Code) and code.space:
            before, after = (
                piece if isinstance(piece, str) else ""
                for piece in (padded[places[code] - 1], padded[places[code] + 1])
            )
            spaced[at - 1] = str(spaced[at - 1]).rstrip() + before[len(before.rstrip()) :]
            spaced[at + 1] = after.removesuffix(after.lstrip()) + str(spaced[at + 1]).lstrip()
    return spaced
