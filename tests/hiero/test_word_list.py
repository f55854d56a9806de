import random

import pytest

from hiero._native import WordList
from hiero.arrays import pack_words


@pytest.mark.parametrize("seed", range(20))
def test_it_finds_what_a_dict_finds(seed):
    rng = random.Random(seed)
    drawn = ["".join(rng.choices("aä字 \0", k=rng.randrange(4))) for _ in range(200)]
    words = drawn[: seed * 5]
    places, listed = (
        {word: at for at, word in enumerate(words)},
        WordList(pack_words(words).tobytes()),
    )
    assert len(listed) == len(words)
    assert [listed.find(word) for word in drawn] == [places.get(word) for word in drawn]
    assert [word in listed for word in drawn] == [word in places for word in drawn]
