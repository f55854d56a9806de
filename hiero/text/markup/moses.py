"""Parses Moses's XML markup: forced translations, zones and walls."""

import math
import re
from bisect import bisect_right
from dataclasses import dataclass, field

from hiero.errors import InputError
from hiero.text.written import Span

_TAG = re.compile(
    r"<(?P<slash>/?)(?P<name>[^\W\d][\w:.\-]{0,60}+)"
    r"""(?P<attributes>(?:\s++[\w:.\-]++\s*+=\s*+(?:"(?:\\"|[^"])*+"|'[^']*+'))*+)\s*+(?P<empty>/?)>"""
)
_ATTRIBUTE = re.compile(r"""([\w:.\-]++)\s*+=\s*+(?:"((?:\\"|[^"])*+)"|'([^']*+)')""")
_SEPARATOR = "||"


@dataclass(frozen=True)
class Option:
    """A translation of the characters from `start` up to `end`."""

    start: int
    end: int
    target: str
    probability: float


@dataclass
class MosesMarkup:
    """What the markup of a line asks for. Positions count the characters of `text`."""

    text: str = ""
    """The line without the markup."""
    options: list[Option] = field(default_factory=list)
    zones: list[Span] = field(default_factory=list)
    walls: list[int] = field(default_factory=list)
    stretches: list[tuple[int, int]] = field(default_factory=list)
    """Where each stretch between removed tags starts: in `text`, and in the marked-up line."""

    def span_in_line(self, span: Span) -> Span:
        """Converts a span of `text` to a span of the line with its markup."""
        return self._position_in_line(span[0]), self._position_in_line(span[1] - 1) + 1

    def _position_in_line(self, position: int) -> int:
        number = bisect_right(self.stretches, position, key=lambda starts: starts[0]) - 1
        in_text, in_line = self.stretches[number]
        return in_line + position - in_text


def parse_moses_markup(line: str, *, is_raw: bool) -> MosesMarkup:
    """Removes Moses's tags from a line, and returns what they ask for.

    In raw text, tags that mean nothing to Moses stay, as the text's own markup. In tokenised text,
    every tag is removed and separates words. A tag with no partner is text.
    """
    tags = list(_TAG.finditer(line))
    opened: dict[str, list[re.Match[str]]] = {}
    closers = {}
    for tag in tags:
        if tag["empty"]:
            closers[tag] = tag
        elif not tag["slash"]:
            opened.setdefault(tag["name"], []).append(tag)
        elif opened.get(tag["name"]):
            closers[opened[tag["name"]].pop()] = tag
    if is_raw:
        closers = {tag: closer for tag, closer in closers.items() if _is_moses_tag(tag)}
    pieces, positions, at, length = [], {}, 0, 0
    stretches = [(0, 0)]
    for tag in sorted({*closers, *closers.values()}, key=re.Match.start):
        piece = line[at : tag.start()]
        at = tag.end()
        if not is_raw:
            piece += " "
        elif line[at : at + 1] == " " and (piece.endswith(" ") or not (piece or length)):
            at += 1
        elif at == len(line):
            piece = piece.removesuffix(" ")
        pieces.append(piece)
        positions[tag] = length = length + len(piece)
        stretches.append((length, at))
    markup = MosesMarkup("".join([*pieces, line[at:]]), stretches=stretches)
    for tag, closer in closers.items():
        start, end = positions[tag], positions[closer]
        if tag["name"] == "wall":
            markup.walls += (start, end)
        elif tag["name"] == "zone":
            markup.zones.append((start, end))
        else:
            markup.options += (Option(start, end, *one) for one in _translations(tag))
    return markup


def _is_moses_tag(tag: re.Match[str]) -> bool:
    names = _attributes(tag).keys()
    return tag["name"] in ("wall", "zone") or not names.isdisjoint(("translation", "english"))


def _attributes(tag: re.Match[str]) -> dict[str, str]:
    found = _ATTRIBUTE.findall(tag["attributes"])
    return {name: double.replace('\\"', '"') or single for name, double, single in found}


def _translations(tag: re.Match[str]) -> list[tuple[str, float]]:
    """Each translation that a tag offers, with its probability."""
    attributes = _attributes(tag)
    given = attributes.get("translation") or attributes.get("english")
    if not given:
        return []
    targets = given.split(_SEPARATOR)
    numbers = (
        attributes["prob"].split(_SEPARATOR) if attributes.get("prob") else ["1"] * len(targets)
    )
    if len(numbers) != len(targets):
        raise InputError(
            f"<{tag['name']}> has {len(targets)} translations but {len(numbers)} probabilities"
        )
    return list(zip(targets, map(_probability, numbers), strict=True))


def _probability(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise InputError(f"prob is {text[:40]!r}, which is not a probability")
    return value
