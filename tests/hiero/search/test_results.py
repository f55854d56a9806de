"""What holds of every translation, whatever the system."""

import math
import random

import numpy as np
import pytest
from grammars import random_pair, trained_model
from nbest_lists import scores_of, words_of

from hiero import Model
from hiero.lm.loading import load
from hiero.settings import DecodeOptions

SYSTEMS = {
    "hierarchical": {},
    "normalized-2": {"grammar": "normalized-2"},
    "ibm": {"grammar": "phrase", "reordering_limit": 3},
    "itg": {"grammar": "phrase", "reordering": "itg", "reordering_limit": 3},
}
RNG = random.Random(5)
SENTENCES = [" ".join(RNG.choices("abcde?", k=RNG.randint(1, 12))) for _ in range(25)]


@pytest.fixture(scope="module", params=SYSTEMS)
def path(request, tmp_path_factory):
    rng = random.Random(1)
    pairs = [random_pair(rng) for _ in range(150)]
    return trained_model(tmp_path_factory.mktemp("results"), pairs, **SYSTEMS[request.param])


@pytest.fixture
def model(path):
    with Model(path) as opened:
        yield opened


def test_lists_are_distinct_and_ordered_by_weights_times_features(model):
    rng = random.Random(2)
    weights = {
        name: weight + rng.uniform(-0.3, 0.3) for name, weight in model.project.weights.items()
    }
    lists = [model.project.search(sentence, 30, weights=weights) for sentence in SENTENCES]
    assert max(len(words_of(found)) for found in lists) == 30
    for sentence, found in zip(SENTENCES, lists, strict=True):
        totals = found.feature_matrix() @ np.array([weights[name] for name in found.feature_names])
        # The reported scores are made to fall, so only the totals show the search's own order.
        assert totals == pytest.approx(sorted(totals, reverse=True), abs=1e-6)
        assert scores_of(found) == pytest.approx(totals, abs=1e-6)
        assert len(set(words_of(found))) == len(words_of(found))
        assert model.project.search(sentence, 1, weights=weights).best.words == found.best.words


def test_the_lm_feature_is_kenlms_score_of_the_whole_output(model):
    candidates = [one for sentence in SENTENCES for one in model.translate(sentence, nbest=5).nbest]
    assert len(candidates) > len(SENTENCES)
    lm = load(model.base.folder.lm)
    for candidate in candidates:
        expected = lm.score(candidate.text) * math.log(10)
        assert candidate.features["lm"] == pytest.approx(expected, abs=1e-3)
        assert candidate.features["words"] == len(candidate.text.split(" "))


def test_each_token_knows_its_rule_its_source_and_its_share_of_the_score(model):
    for sentence in SENTENCES:
        for one in model.project.search(sentence, 5, derivations=True).hypotheses:
            for number, step in enumerate(one.derivation.steps):
                own = [token for token in one.tokens if token.rule == number]
                written = [symbol for symbol in step.rule.target if isinstance(symbol, str)]
                assert [token.text for token in own] == written
                assert {token.source for token in own} <= {-1, *range(*step.span)}
            assert sum(token.score for token in one.tokens) == pytest.approx(one.score, abs=1e-3)


def test_a_derivation_uses_each_source_word_once_and_gives_each_target_word(model):
    for sentence in SENTENCES:
        found = model.project.search(sentence, 5, derivations=True)
        for one in found.hypotheses:
            words, derivation = one.words, one.derivation
            used, given = [], []
            for step in derivation.steps:
                own = [at for at in range(*step.span) if not any(a <= at < b for a, b in step.gaps)]
                assert [found.source[at] for at in own] == [
                    s for s in step.rule.source if isinstance(s, str)
                ]
                used += own
                given += [symbol for symbol in step.rule.target if isinstance(symbol, str)]
            assert sorted(used) == list(range(len(found.source)))
            assert sorted(given) == sorted(words)
            assert derivation.unknown == ("?",) * sentence.count("?")
            linked = [(found.source[i], words[j]) for i, j in derivation.alignment]
            assert [link for link in linked if "?" in link] == [("?", "?")] * sentence.count("?")


def test_neither_the_cache_nor_earlier_sentences_change_a_translation(path, model):
    expected = [model.translate(sentence, nbest=4) for sentence in SENTENCES]
    with Model(path, DecodeOptions(cache_bytes=0)) as uncached:
        found = [uncached.translate(sentence, nbest=4) for sentence in reversed(SENTENCES)]
    assert found[::-1] == expected


def test_the_caches_stay_within_a_budget_that_they_would_outgrow(path):
    def sizes(budget):
        with Model(path, DecodeOptions(cache_bytes=budget)) as model:
            for number, sentence in enumerate(SENTENCES * 2):
                model.translate(f"{sentence} new{number}")
                yield model.stats()["cache_bytes"]

    budget = max(sizes(1 << 30)) * 3 // 4
    assert 0 < max(sizes(budget)) <= budget


@pytest.mark.parametrize("beam", [1, 2, 7])
def test_the_narrowest_beams_never_strand(path, beam):
    with Model(path, DecodeOptions(beam=beam)) as model:
        for sentence in [*SENTENCES, " ".join(SENTENCES[:8])]:
            assert model.translate(sentence).text.count("?") == sentence.count("?")


def test_unknown_words_pass_through_in_order_however_many(model):
    line = " ".join(f"[X,{number}]" for number in range(350))
    assert model.translate(line).text == line


def test_a_term_comes_out_whole_with_the_rest_built_around_it(model):
    for sentence in SENTENCES:
        text = model.translate(f"a {sentence} b c", terms={"b c": "P Q R"}).text
        assert text.count("P Q R") == f"a {sentence} b c".count("b c")
        assert text != "P Q R"
