import numpy as np
from synthetic.noisy_lists import make_nbest, pooled

from hiero.tuning.bleu import length_ratio
from hiero.tuning.mira import mira


def test_translations_do_not_stay_too_short():
    # The margin updates are too small to undo a word penalty this strong.
    reference, start = tuple("abcdefghij"), np.array([-30.0, 1.0])
    random = np.random.default_rng(1)
    words = [reference[:length] for length in (7, 8, 9, 10)]
    features = ([[len(each), random.normal()] for each in words] for _ in range(10))
    lists = pooled([(make_nbest(words, f, start, ("words", "lm")), [reference]) for f in features])
    assert length_ratio(lists.totals(start)) == 0.7
    assert length_ratio(lists.totals(mira(lists, start, random))) == 1
