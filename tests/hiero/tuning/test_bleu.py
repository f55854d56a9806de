import random

import numpy as np
import pytest
from sacrebleu import BLEU

from hiero.tuning.bleu import bleu, bleu_statistics


@pytest.mark.parametrize("seed", range(30))
def test_statistics_are_sacrebleus(seed):
    rng = random.Random(seed)
    references = [tuple(rng.choices("abc", k=rng.randint(1, 9))) for _ in range(rng.randint(1, 3))]
    candidates = [tuple(rng.choices("abcd", k=rng.randint(0, 9))) for _ in range(20)]
    metric = BLEU(tokenize="none", effective_order=True)
    for words, row in zip(candidates, bleu_statistics(candidates, references), strict=True):
        theirs = metric.sentence_score(" ".join(words), [" ".join(each) for each in references])
        assert row.tolist() == [*theirs.counts, *theirs.totals, theirs.ref_len]


def test_bleu_is_sacrebleus():
    expected = BLEU.compute_bleu([8, 5, 3, 1], [10, 9, 8, 7], 10, 12).score
    assert bleu(np.array([8.0, 5, 3, 1, 10, 9, 8, 7, 12])) == pytest.approx(expected)


def test_bleu_without_long_matches_still_prefers_short_ones():
    none, some = bleu(bleu_statistics([("x", "y"), ("a", "y")], [("a", "b")]))
    assert 0 < none < some
