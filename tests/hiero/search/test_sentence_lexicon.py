"""Insertions and deletions against the whole sentence, checked by their definition."""

import random

import numpy as np
import pytest
from grammars import pair, random_pair, trained_model
from nbest_lists import words_of

from hiero import Model
from hiero.settings import DecodeOptions

WEIGHTS = {"lm": 0.5, "words": 0.4, "sentence_insertions": -0.7, "sentence_deletions": -1.3}
FEATURES = "sentence_insertions", "sentence_deletions"


def corpus():
    """Each word mostly has one partner, so that many pairs of words are unlikely."""
    rng = random.Random(1)
    usual = [pair(s, t, "0-0") for s, t in zip("abcde", "uvwxy", strict=True)] * 150
    return usual + [random_pair(rng, longest=3) for _ in range(40)]


def unaccounted(pairs, words, others, side):
    """How many of `words` get under 0.01 from each of `others`, and from null."""
    links = []
    for one in pairs:
        own, other = (one.source, one.target)[side], (one.target, one.source)[side]
        points = [(link[side], link[1 - side]) for link in one.alignments[0]]
        links += [(own[i], other[j]) for i, j in points]
        links += [(word, None) for i, word in enumerate(own) if all(i != a for a, _ in points)]
        links += [(None, word) for j, word in enumerate(other) if all(j != b for _, b in points)]
    totals = {given: sum(b == given for _, b in links) or 1 for given in (*others, None)}
    return sum(all(links.count((w, g)) / n < 0.01 for g, n in totals.items()) for w in words)


@pytest.mark.parametrize("grammar", ["hierarchical", "normalized-2", "phrase"])
def test_every_translation_has_the_defined_values_and_is_ranked_by_them(tmp_path, grammar):
    pairs = corpus()
    path = trained_model(tmp_path, pairs, grammar=grammar, sentence_lexicon=True)
    values = set()
    with Model(path, DecodeOptions(beam=100)) as model:
        for source in ("a b", "c d e", "e a ? b"):
            found = model.project.search(source, 25, weights=WEIGHTS)
            columns = [found.feature_names.index(name) for name in FEATURES]
            for words, row in zip(words_of(found), found.feature_matrix(), strict=True):
                inserted = unaccounted(pairs, words, found.source, 1)
                deleted = unaccounted(pairs, found.source, words, 0)
                assert tuple(row[columns]) == (inserted, deleted)
                values.add((inserted, deleted))
            totals = found.feature_matrix() @ np.array(
                [WEIGHTS.get(n, 0) for n in found.feature_names]
            )
            assert totals == pytest.approx(sorted(totals, reverse=True), abs=1e-6)
    assert all(len(set(column)) > 1 for column in zip(*values, strict=True))


def test_a_word_that_passes_through_is_judged_alike_before_any_rule_has_loaded_it(tmp_path):
    pairs = [pair("a", "A", "0-0"), pair("b", "B n", "0-0")]
    with Model(trained_model(tmp_path, pairs, sentence_lexicon=True)) as model:
        found = model.project.search("n", 1)
    assert words_of(found) == [("n",)]
    assert found.feature_matrix()[0, found.feature_names.index("sentence_insertions")] == 0


def test_other_models_lack_the_features(tmp_path):
    with Model(trained_model(tmp_path, [pair("a", "A", "0-0")])) as model:
        assert not set(FEATURES) & set(model.project.search("a", 1).feature_names)
