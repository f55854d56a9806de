"""Learns to read unknown words from the rare ones, whose translations show what was right."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

from hiero.text.morphology.cooccurrence import Cooccurrence
from hiero.text.morphology.readings import Change, Morphology, least_letters, least_stem, shape_of

_RARE = 3
_MAX_TRIED = 4000
_MAX_ENDING = 3
_MAX_LINK = 2
_MAX_ENDINGS = 60
_MAX_LINKS = 8
_MIN_RIGHT = 6
_MIN_SHARE = 0.15
_DOUBT = 10
"""Failures that are added to each change's count, so that a rare change is trusted less."""
_COST_OF_MANGLING = 2
"""Translating a name is this many times worse than copying a word."""


def learn_morphology(pairs: Iterable[tuple[Sequence[str], Sequence[str]]], path: Path) -> None:
    """Writes a `Morphology` to `path`, unless the corpus shows no way to read a word."""
    morphology = _Learner(pairs).morphology()
    if morphology.trusted:
        text = json.dumps(asdict(morphology), ensure_ascii=False)
        path.write_text(text + "\n", encoding="utf-8")


class _Learner:
    def __init__(self, pairs: Iterable[tuple[Sequence[str], Sequence[str]]]) -> None:
        self._evidence = evidence = Cooccurrence()
        self._seen: dict[str, tuple[str, str, bool]] = {}
        """Each word's first occurrence: its form, its shape, and whether it was copied."""
        for source, target in pairs:
            for at, word in enumerate(source):
                if (lower := word.lower()) not in self._seen:
                    is_copied = lower in map(str.lower, target)
                    self._seen[lower] = word, shape_of(word, at == 0), is_copied
            evidence.add(map(str.lower, source), target)
            if evidence.is_full:
                break
        words = [word for word, (_, shape, _) in self._seen.items() if shape]
        rare = [word for word in words if evidence.counts[word] <= _RARE]
        self._rare = rare[:: len(rare) // _MAX_TRIED + 1]
        self._has_capitals = any(self._seen[word][1] != "lower" for word in words)
        self._by_stem: dict[str, list[str]] = defaultdict(list)
        for word in words:
            for size in range(max(len(word) - _MAX_ENDING, least_letters(word)), len(word) + 1):
                self._by_stem[word[:size]].append(word)

    def morphology(self) -> Morphology:
        endings, links = _kept(self._endings(), _MAX_ENDINGS), _kept(self._links(), _MAX_LINKS)
        found = Morphology(endings, links, self._has_capitals, [])
        right: Counter[str] = Counter()
        copied: Counter[str] = Counter()
        for word in self._rare:
            form, shape, is_copied = self._seen[word]
            method, readings = found.analyse(form, partial(self._count_without, word))
            if readings and is_copied:
                copied[f"{shape} {method}"] += 1
            elif readings:
                right[f"{shape} {method}"] += self._agrees(readings[0].parts[-1], word)
        least = {case: _COST_OF_MANGLING * (copied[case] + _MIN_RIGHT) for case in right}
        return replace(found, trusted=sorted(case for case in right if right[case] >= least[case]))

    def _count_without(self, left_out: str, word: str) -> int:
        return 0 if word == left_out else self._evidence.counts[word]

    def _endings(self) -> Iterator[tuple[str, str, bool]]:
        """Each trial of a change of ending: the old one, the new one, and whether it was right."""
        for word in self._rare:
            for old, new, other in self._relatives(word, _MAX_ENDING):
                if other != word and len(word) - len(old) >= least_stem(least_letters(word)):
                    yield old, new, self._agrees(other, word)

    def _links(self) -> Iterator[tuple[str, str, bool]]:
        """Each trial of linking letters: the old ending, the new one, and whether it was right."""
        for word in self._rare:
            least = least_letters(word)
            for at in range(least + 1, len(word) - least) if "-" not in word else ():
                if word[at:] in self._seen:
                    is_head = self._agrees(word[at:], word)
                    for old, new, other in self._relatives(word[:at], _MAX_LINK):
                        if not (old and new) and len(new) <= _MAX_LINK:
                            yield old, new, is_head and self._agrees(other, word)

    def _relatives(self, text: str, most: int) -> Iterator[tuple[str, str, str]]:
        """For each known word that starts like `text`: the two different endings, and that word."""
        for size in range(max(len(text) - most, 1), len(text) + 1):
            for other in self._by_stem.get(text[:size], ()):
                old, new = text[size:], other[size:]
                if not (old and old[0] == new[:1]):
                    yield old, new, other

    def _agrees(self, known: str, word: str) -> bool:
        """Whether a translation of `known` is in the target of the first pair that has `word`."""
        occurrence = self._evidence.occurrences(word)[0]
        return any(one in occurrence for one in self._evidence.translations(known))


def _kept(trials: Iterable[tuple[str, str, bool]], most: int) -> list[Change]:
    """The `most` changes that were right most often, less those that were seldom right."""
    tried: Counter[tuple[str, str]] = Counter()
    right: Counter[tuple[str, str]] = Counter()
    for old, new, is_right in trials:
        tried[old, new] += 1
        right[old, new] += is_right
    changes = (
        (*change, round(count / (tried[change] + _DOUBT), 2))
        for change, count in right.most_common()
        if count >= _MIN_RIGHT
    )
    return [change for change in changes if change[2] >= _MIN_SHARE][:most]
