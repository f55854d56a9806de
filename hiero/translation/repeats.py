"""Remembers translations, for text that repeats as the lines of a log do.

A translation also serves a line that differs only in the digits of its numbers or the names of its
placeholders, since the search sees neither. The lengths must agree, so that spans and confidence
hold too. If they do not, the line is read and written again, but its search is remembered.
"""

import re
import sys
from array import array
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, NamedTuple

from hiero.search.constrained.constraints import Constraints
from hiero.search.results import NBest
from hiero.search.sentence import Sentence
from hiero.translation.request import OPTIONS, Request
from hiero.translation.results import Translation
from hiero.translation.signals import SearchSignals
from hiero.translation.warnings import Doubt

_SLOT = re.compile(
    r"(?<![\w%+])[0-9]+|(?<=\{)[a-z_]+(?=\})|(?<=\{\{ )[a-z_]+(?= \}\})|(?<=%\()[a-z_]+(?=\))"
)
"""The parts of a text that may differ."""
_DIGITS_TO_ZERO = str.maketrans("123456789", "0" * 9)
_options = attrgetter(*(one.name for one in OPTIONS if one.kind is not dict))
_LONGEST_TEXT = 2000
_ENTRY_BYTES, _FEATURE_BYTES, _WARNING_BYTES = 1000, 8, 200
_SEARCH_BYTES, _WORD_BYTES = 2800, 350


class Searched(NamedTuple):
    nbest: NBest
    winner: int
    signals: SearchSignals
    doubts: Sequence[Doubt]


class RecentlyUsed:
    """A cache that is bounded in bytes."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes, self.bytes = most_bytes, 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()

    def get(self, key: Hashable) -> Any:
        if (entry := self._entries.get(key)) is None:
            return None
        self._entries.move_to_end(key)
        return entry[0]

    def put(self, key: Hashable, value: object, size: int) -> None:
        self.bytes += size - self._entries.pop(key, (None, 0))[1]
        self._entries[key] = value, size
        while self.bytes > self.most_bytes:
            self.bytes -= self._entries.popitem(last=False)[1][1]


class RepeatCaches:
    """Lines have room of their own, since the larger searches would push them out."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes = most_bytes
        self.lines, self.searches = RecentlyUsed(most_bytes // 2), RecentlyUsed(most_bytes // 2)
        self.feature_names: dict[tuple[str, ...], tuple[str, ...]] = {}
        """One copy of each list of names, for all lines to share."""

    @property
    def bytes(self) -> int:
        return self.lines.bytes + self.searches.bytes


@dataclass(slots=True)
class _Line:
    text: str
    translation: Translation
    """It has no features, which take far less room as the next two fields."""
    feature_names: tuple[str, ...]
    feature_values: Sequence[float]
    free_slots: set[int] = field(default_factory=set)
    """The slots whose values are known to change nothing but themselves."""

    def reply(self, text: str) -> Translation:
        features = dict(zip(self.feature_names, self.feature_values, strict=True))
        return replace(self.translation, text=text, features=features)


@dataclass(frozen=True)
class Repeats:
    """One state of one project's share of a cache. An update makes a new one, which is empty."""

    caches: RepeatCaches
    prefix_length: Callable[[str], int] | None
    """Finds a log's prefix. None for a model of tokenised text, where numbers are words."""
    owner: object = field(default_factory=object)

    def recall(
        self, request: Request, reads_alike: Callable[[str], bool] | None = None
    ) -> Translation | None:
        """`reads_alike` says whether the model reads another text as it reads the request's.

        Without it, only differences that it has allowed before are allowed.
        """
        text = request.text
        key = self._key(request) if _is_plain(request) else None
        line: _Line | None = self.caches.lines.get(key)
        if line is None or line.text == text:
            return line.reply(line.translation.text) if line else None
        start = self.prefix_length(text) if self.prefix_length else 0
        old, new = (_SLOT.findall(one, start) for one in (line.text, text))
        # The prefix counts as one more slot.
        changed = {at for at, value in enumerate(old) if value != new[at]}
        changed |= {-1} if line.text[:start] != text[:start] else set()
        values, written = dict(zip(old, new, strict=True)), line.translation.text
        if [values[one] for one in old] != new:  # Nothing tells where two equal values went.
            return None
        if not changed <= line.free_slots:
            keeps_slots = sorted(_SLOT.findall(written, start)) == sorted(old)
            is_sound = keeps_slots and written.startswith(line.text[:start])
            if not (is_sound and reads_alike and reads_alike(line.text)):
                return None
            line.free_slots |= changed
        body = _SLOT.sub(lambda slot: values[slot[0]], written[start:])
        return line.reply(text[:start] + body)

    def keep(self, request: Request, found: Translation) -> None:
        if _is_plain(request):
            size = _ENTRY_BYTES + 2 * sys.getsizeof(request.text) + sys.getsizeof(found.text)
            size += _FEATURE_BYTES * len(found.features) + _WARNING_BYTES * len(found.warnings)
            size += sys.getsizeof(request.context)
            names, values = tuple(found.features), array("d", found.features.values())
            names = self.caches.feature_names.setdefault(names, names)
            line = _Line(request.text, replace(found, features={}), names, values)
            self.caches.lines.put(self._key(request), line, size)

    def searched(
        self,
        request: Request,
        sentence: Sentence,
        constraints: Constraints,
        search: Callable[[], Searched],
    ) -> Searched:
        """Searches, unless this has been done. It serves any line that has the same sentence."""
        if sentence.terms:
            return search()
        key = self.owner, sentence.words, repr(constraints), _options(request)
        found: Searched | None = self.caches.searches.get(key)
        if found is None:
            found = search()
            self.caches.searches.put(key, found, _SEARCH_BYTES + _WORD_BYTES * len(sentence.words))
        return found

    def _key(self, request: Request) -> Hashable:
        shape = text = request.text
        start = 0
        if self.prefix_length and "\n" not in text and "\0" not in text and "\1" not in text:
            start = self.prefix_length(text)
            shape = text[:start].translate(_DIGITS_TO_ZERO) + _SLOT.sub(_blank, text[start:])
        return self.owner, shape, start, _options(request)


def _is_plain(request: Request) -> bool:
    """Whether the request asks for nothing but the translation of a short text."""
    wants_more = request.nbest or request.explain or request.terms or request.chosen
    return not (wants_more or request.xml_input) and len(request.text) <= _LONGEST_TEXT


def _blank(slot: re.Match[str]) -> str:
    return ("\0" if slot[0].isdigit() else "\1") * len(slot[0])
