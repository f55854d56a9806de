import random
import unicodedata

import pytest

from hiero.corpus.composing import composed

MARKS = "\u0301\u0323\u0327\u0344\u0345\u0f73\u05b0\u3099\u093c"
OTHERS = "aeé \u1100\u1161\u11a8\u212b\u0958か→\u2126\u1fed"


@pytest.mark.parametrize("seed", range(20))
def test_it_is_pythons_nfc(seed):
    rng = random.Random(seed)
    runs = (
        rng.choices(rng.choice([MARKS, OTHERS, MARKS + "→\u1fed"]), k=rng.choice([1, 3, 99, 250]))
        for _ in range(12)
    )
    text = "".join(map("".join, runs))
    assert composed(text) == unicodedata.normalize("NFC", text)
