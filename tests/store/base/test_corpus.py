"""The stored pairs and their index, against plain Python collections."""

import random
from contextlib import closing

import pytest

from hiero.model.counting import add_to_corpus, add_words
from hiero.pairs import AlignedPair
from hiero.settings import ModelSettings
from hiero.store.base.postings import Postings, posting
from hiero.store.store import Store
from hiero.store.versions import create_database


@pytest.fixture
def store(tmp_path):
    with closing(create_database(tmp_path / "grammar.sqlite", ModelSettings())) as database:
        yield Store(database)


def any_pair(rng):
    source, target = (
        tuple(f"w{rng.randrange(400)}" for _ in range(rng.choice((1, 5, 100)))) for _ in range(2)
    )
    alignments = tuple(
        tuple(sorted({(rng.randrange(len(source)), rng.randrange(len(target))) for _ in range(n)}))
        for n in rng.choices((0, 3, 80), k=rng.randint(1, 3))
    )
    return AlignedPair(
        source, target, alignments, rng.choice((None, "(S 猫)")), rng.randint(1, 300)
    )


def add(store, pairs):
    add_to_corpus(store, pairs, add_words(store, pairs))


def test_pairs_come_back_as_they_went_in(store):
    rng = random.Random(1)
    pairs = [any_pair(rng) for _ in range(200)]
    with store.writing():
        add(store, pairs)
        for pair in pairs[::3]:
            store.corpus.remove(*next(store.corpus.copies(pair.source, pair.target)))
        del pairs[::3]
        assert list(store.corpus) == pairs


def test_a_word_of_a_failed_write_is_not_remembered(store):
    lost, kept = (AlignedPair((word,), (word,), ((),)) for word in ("lost", "kept"))
    with pytest.raises(KeyboardInterrupt), store.writing():
        add(store, [lost])
        assert list(store.corpus) == [lost]
        raise KeyboardInterrupt
    with store.writing():
        add(store, [kept])
        assert list(store.corpus) == [kept]


def test_postings_are_a_sorted_set(store):
    rng, postings, expected = random.Random(2), Postings(store.database), set()
    ends = (-(2**31), 2**31 - 1)
    keys = [*ends, 0, *(rng.randint(*ends) for _ in range(5))]
    with store.writing():
        for step in range(30):
            if adds := step % 3 < 2:
                digests = [*ends, *(rng.randint(*ends) for _ in range(rng.choice((1, 900))))]
                changed = {(rng.choice(keys[: 1 + step]), digest) for digest in digests}
                expected |= changed
            else:
                key = rng.choice(keys)
                changed = {one for one in sorted(expected) if one[0] == key or rng.random() < 0.2}
                expected -= changed
            numbers = sorted(posting(*one) for one in changed)
            postings.change(numbers, add=adds)
            assert all((number in postings) == adds for number in numbers[:20])
            for key in keys:
                digests = sorted(digest for other, digest in expected if other == key)
                assert postings.digests(key, 500) == digests[:500]
