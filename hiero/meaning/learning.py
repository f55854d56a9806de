"""Learns a corpus's negators and opposites, from a few seeds on one of its sides.

The other side's negators are the words that best account for the sentences with a seed. What is
left are sentence pairs with a negator on one side only. Each of those has a word that does the
negator's work on the other side, which gives the weak negators and the opposites.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from hiero.grammar.symbols import is_word
from hiero.meaning.polarity import Negators, Polarity
from hiero.meaning.seeds import Seeds, seeds_of
from hiero.pairs import AlignedPair, Links

_MOST_PAIRS = 200_000
"""A larger corpus is sampled evenly, which bounds time and memory."""
_LONGEST = 40
"""In a longer sentence, a negator says too little about any one word."""
_NEGATIVE_SHARE = 0.6
"""A negator has a seed on the other side in this share of the sentences that no other explains."""
_LINKED_SHARE = 0.15
"""A negator is linked to a seed in this share of its sentences."""
_CONCORD_SHARE = 0.4
"""A negator that comes with a commoner one this often, as French "ne" does, is only weak."""
_WEAK_SHARE = 0.1
"""A word is weak if it does a negator's work in this share of its sentences."""
_OPPOSITE_SHARE = 0.6
"""Two words are opposites if this share of their links are in sentences with a lone negator."""
_LEAST_SIGHTINGS = 3
"""Opposites that no prefix marks must be seen this often."""
_NEAR = 4
"""How many words from a negator the word that it negates may be."""
_LONGEST_PREFIX, _SHORTEST_STEM = 3, 4

_Link = tuple[str, str]


class _Pair(NamedTuple):
    """A sentence pair in lower case. The seeds are on side 0."""

    sides: tuple[Sequence[str], Sequence[str]]
    links: Links

    def linked_words(self) -> set[_Link]:
        return {(self.sides[0][i], self.sides[1][j]) for i, j in self.links}


class _Lone(NamedTuple):
    """A sentence pair with a negator on one side only."""

    side: int
    """The side without the negator."""
    words: set[str]
    """The words of that side."""
    links: set[_Link]
    """The links of the words near the negator."""


_Corpus = Callable[[], Iterator[_Pair]]


def learn_polarity(
    pairs: Callable[[], Iterable[AlignedPair]], size: int, source_lang: str, target_lang: str
) -> Polarity | None:
    """Each call of `pairs` starts a pass over the `size` pairs.

    Returns None if neither language has seeds, or the corpus shows no negator for them.
    """
    is_reversed = seeds_of(source_lang) is None
    seeds = seeds_of(target_lang if is_reversed else source_lang)
    if seeds is None:
        return None

    def corpus() -> Iterator[_Pair]:
        for pair in islice(pairs(), 0, None, 1 + size // _MOST_PAIRS):
            if max(len(pair.source), len(pair.target)) <= _LONGEST:
                yield _lowered(pair, is_reversed)

    found = _learn(corpus, seeds)
    if found is None or not is_reversed:
        return found
    return Polarity(found.target, found.source, [(b, a) for a, b in found.opposites])


def _lowered(pair: AlignedPair, is_reversed: bool) -> _Pair:
    source, target = (" ".join(side).lower().split(" ") for side in (pair.source, pair.target))
    if is_reversed:
        return _Pair((target, source), tuple((j, i) for i, j in pair.alignments[0]))
    return _Pair((source, target), pair.alignments[0])


def _learn(corpus: _Corpus, seeds: Seeds) -> Polarity | None:
    negative = [pair for pair in corpus() if not seeds.negators.isdisjoint(pair.sides[0])]
    learned = _negators(corpus, negative, seeds.negators)
    if not learned:
        return None
    seen = Counter(word for pair in negative for word in pair.sides[0] if word in seeds.negators)
    ranked = sorted(seeds.negators, key=lambda word: (-seen[word], word))
    negators = seeds.negators, frozenset(learned)
    concord = [
        _concord(words, _once_negated(negative, side, negators[1 - side]))
        for side, words in enumerate((ranked, learned))
    ]
    lone = list(_lone_negations(corpus, negators))
    counts: list[Counter[str]] = [Counter(), Counter()]
    for pair in corpus():
        for side, words in enumerate(pair.sides):
            counts[side].update(set(words))
    implied = [_weak_negators(lone, side, counts[side]) for side in (0, 1)]
    opposites = set(_opposites(corpus, lone, counts, implied, seeds.prefixes))
    sides = [
        Negators(
            [word for word in words if word not in concord[side]],
            sorted(concord[side] | implied[side]),
            [] if side else list(seeds.prefixes),
        )
        for side, words in enumerate((ranked, learned))
    ]
    return Polarity(sides[0], sides[1], sorted(opposites))


def _negators(corpus: _Corpus, negative: Sequence[_Pair], seeds: Collection[str]) -> list[str]:
    """The words on side 1 that translate the seeds, commonest first."""
    linked = Counter(
        word
        for pair in negative
        for word in {other for one, other in pair.linked_words() if one in seeds}
        if is_word(word)
    )
    sentences: dict[str, list[tuple[frozenset[str], bool]]] = {word: [] for word in linked}
    for pair in corpus():
        words = frozenset(filter(linked.__contains__, pair.sides[1]))
        entry = words, any(word in seeds for word in pair.sides[0])
        for word in words:
            sentences[word].append(entry)
    found: list[str] = []
    for word in sorted(linked, key=lambda word: (-linked[word], word)):
        own = sentences[word]
        # "konnte" is mostly in negative sentences too, but only beside "nicht".
        unexplained = [is_negative for words, is_negative in own if words.isdisjoint(found)]
        if linked[word] >= _LINKED_SHARE * len(own) and sum(unexplained) >= _NEGATIVE_SHARE * (
            len(unexplained) + 1
        ):
            found.append(word)
    return found


def _once_negated(
    pairs: Iterable[_Pair], side: int, others: Collection[str]
) -> Iterator[Sequence[str]]:
    """The sentences on `side` whose other side has exactly one of its negators, `others`."""
    for pair in pairs:
        if sum(word in others for word in pair.sides[1 - side]) == 1:
            yield pair.sides[side]


def _concord(ranked: Sequence[str], sentences: Iterable[Sequence[str]]) -> set[str]:
    """The negators that mostly come with a commoner one, in sentences that negate only once."""
    ranks = {word: rank for rank, word in enumerate(ranked)}
    seen: Counter[str] = Counter()
    accompanied: Counter[str] = Counter()
    for words in sentences:
        present = sorted(ranks.keys() & words, key=ranks.__getitem__)
        seen.update(present)
        accompanied.update(present[1:])
    return {word for word in accompanied if accompanied[word] >= _CONCORD_SHARE * (seen[word] + 4)}


def _lone_negations(corpus: _Corpus, negators: Sequence[Collection[str]]) -> Iterator[_Lone]:
    for pair in corpus():
        places = [
            [at for at, word in enumerate(words) if word in own]
            for words, own in zip(pair.sides, negators, strict=True)
        ]
        if bool(places[0]) == bool(places[1]):
            continue
        side = int(bool(places[0]))
        near = (
            link
            for link in pair.links
            if any(0 < abs(link[1 - side] - at) <= _NEAR for at in places[1 - side])
        )
        links = _Pair(pair.sides, tuple(near)).linked_words()
        words = set(filter(is_word, pair.sides[side]))
        yield _Lone(side, words, {link for link in links if all(map(is_word, link))})


def _weak_negators(lone: Iterable[_Lone], side: int, counts: Counter[str]) -> set[str]:
    """Puts each lone negator down to the one word that is likeliest to have done its work."""
    sentences = [one for one in lone if one.side == side and one.words]
    seen = Counter(word for one in sentences for word in one.words)

    def likeliest(one: _Lone) -> str:
        near = {link[side] for link in one.links}
        return max(
            sorted(one.words),
            key=lambda word: (seen[word] - 0.5) / (counts[word] + 2) * (1 + (word in near)),
        )

    blamed = Counter(map(likeliest, sentences))
    return {word for word in blamed if blamed[word] >= _WEAK_SHARE * (counts[word] + 7.5)}


def _opposites(
    corpus: _Corpus,
    lone: Iterable[_Lone],
    counts: Sequence[Counter[str]],
    weak: Sequence[Collection[str]],
    prefixes: tuple[str, ...],
) -> Iterator[_Link]:
    """The links that occur mostly beside a lone negator, if they have some other sign of it too."""
    suspects = Counter((one.side, link) for one in lone for link in one.links)
    wanted = {link for _, link in suspects}
    wanted.update([one for side, link in suspects for one in _without_prefix(link, side)])
    linked: Counter[_Link] = Counter()
    for pair in corpus():
        linked.update(wanted & pair.linked_words())
    for (side, link), count in suspects.items():
        negative, positive = link[side], link[1 - side]
        # A word's usual translation is not its opposite, whatever stands beside it.
        is_unusual = 2 * linked[link] < counts[1 - side][positive]
        if count >= _OPPOSITE_SHARE * linked[link] and (
            (is_unusual and count >= _LEAST_SIGHTINGS and negative in weak[side])
            or (side == 0 and negative.startswith(prefixes) and negative in weak[0] and is_unusual)
            or any(linked[one] > linked[link] for one in _without_prefix(link, side))
        ):
            yield link


def _without_prefix(link: _Link, side: int) -> Iterator[_Link]:
    """The link with each possible prefix cut from its word on `side`, as "un" from "ungültig"."""
    word = link[side]
    for cut in range(1, min(_LONGEST_PREFIX, len(word) - _SHORTEST_STEM) + 1):
        yield (link[0], word[cut:]) if side else (word[cut:], link[1])
