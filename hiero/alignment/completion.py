"""Links words that the aligner left alone, where the corpus shows that they belong together.

An aligner that favours short jumps leaves out a verb that moves to the other end of its sentence,
and the second word of `cannot`, `kann … nicht`. Rules would then learn to drop or invent them.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path

from hiero.alignment import files
from hiero.pairs import Links

Words = Sequence[str]
_Pair = tuple[str, str]

_MAX_COUNTED = 500_000
"""Later pairs add no counts, which bounds memory."""
_MIN_DICE = 0.1
_MIN_SHARE = 0.5
_DOUBT = 5
"""Sightings that are added to a word's own, so that a rare word attracts nothing."""


def complete_links(corpus: Path, links: Path, output: Path) -> None:
    def pairs() -> Iterator[tuple[Words, Words, Links]]:
        lines, records = files.read_pair_lines(corpus), files.read_links_records(links)
        for line, record in zip(lines, records, strict=True):
            yield *files.parse_pair_line(line), files.parse_links_record(record)

    complete = Completion(pairs()).complete
    files.write_records(output, (files.links_record(complete(*pair)) for pair in pairs()))


class Completion:
    def __init__(self, corpus: Iterable[tuple[Words, Words, Links]]) -> None:
        sources: Counter[str] = Counter()
        targets: Counter[str] = Counter()
        both: Counter[_Pair] = Counter()
        to_source: Counter[_Pair] = Counter()
        to_target: Counter[_Pair] = Counter()
        for source, target, links in corpus:
            free_sources, free_targets = _free(source, links, 0), _free(target, links, 1)
            linked = {(source[i], target[j]) for i, j in links}
            sources.update(set(source))
            targets.update(set(target))
            both.update(linked.union(product(free_sources, free_targets)))
            to_source.update(linked.union(product(source, free_targets)))
            to_target.update(linked.union(product(free_sources, target)))
            if len(to_source) + len(to_target) > _MAX_COUNTED:
                break
        self._partners = {
            (one, other): dice
            for (one, other), count in both.items()
            if count > 1 and (dice := 2 * count / (sources[one] + targets[other])) >= _MIN_DICE
        }
        self._hosts = (
            _hosts(to_target.items(), targets),
            _hosts((((other, one), n) for (one, other), n in to_source.items()), sources),
        )

    def complete(self, source: Words, target: Words, links: Links) -> Links:
        """Pairs free words with each other first, and then gives the rest to linked ones."""
        sources, targets = _free(source, links, 0), _free(target, links, 1)
        added = []
        found = (pair for pair in product(sources, targets) if pair in self._partners)
        for one, other in sorted(found, key=self._partners.__getitem__, reverse=True):
            if one in sources and other in targets:
                added.append((sources.pop(one), targets.pop(other)))
        added += _attached(sources, target, self._hosts[0])
        added += ((i, j) for j, i in _attached(targets, source, self._hosts[1]))
        return tuple(sorted({*links, *added})) if added else links


def _free(words: Words, links: Links, side: int) -> dict[str, int]:
    """The places of the unlinked words, but for marks and repeated words, which could be any."""
    linked = {link[side] for link in links}
    return {
        word: at
        for at, word in enumerate(words)
        if at not in linked and word[-1].isalpha() and words.count(word) == 1
    }


def _hosts(
    together: Iterable[tuple[_Pair, int]], counts: Counter[str]
) -> dict[str, dict[str, float]]:
    """For each word, those of the other side that usually come with it, linked or free."""
    hosts: dict[str, dict[str, float]] = {}
    for (word, host), count in together:
        if (share := count / (counts[host] + _DOUBT)) >= _MIN_SHARE and host[-1].isalpha():
            hosts.setdefault(word, {})[host] = share
    return hosts


def _attached(
    free: dict[str, int], others: Words, hosts: dict[str, dict[str, float]]
) -> Iterator[tuple[int, int]]:
    for word, at in free.items():
        shares = hosts.get(word, {})
        host = max(shares.keys() & others, key=lambda one: (shares[one], one), default=None)
        if host is not None and others.count(host) == 1:
            yield at, others.index(host)
