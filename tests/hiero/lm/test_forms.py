import random
import tracemalloc

import kenlm
import numpy as np
import pytest
from language_models import format_arpa, kneser_ney, parse_arpa, random_text, walk

from hiero.lm.estimating.estimation import estimate
from hiero.lm.forms import Form, exact_form, form_by_size
from hiero.lm.layouts.quantization import Histogram, Quantizer
from hiero.lm.loading import install, load, load_within
from hiero.resources import Resources


def behaviour(model, text):
    """The model's scores and matched lengths, with its states numbered so that equal ones match."""
    numbers = {}
    steps = (step for sentence in text for step in walk(model, sentence))
    return [(*step[:3], numbers.setdefault(hash(step[3]), len(numbers))) for step in steps]


@pytest.mark.parametrize("seed", range(15))
def test_kenlm_finds_in_a_trie_what_it_finds_in_the_arpa(seed, tmp_path):
    text, order = random_text(seed, 1 + 3 * seed**2, 8 + 8 * seed), 2 + seed % 5
    prune = ((), (0, 0, 1), (0, 2))[seed % 3]
    resources = Resources(memory=1 if seed % 2 else 1 << 30)
    for name, bits in (("lm.arpa", None), ("exact.bin", None), ("small.bin", 8)):
        estimate(text, order, tmp_path / name, resources, Form("trie", bits, prune))
    text = text[:100] + random_text(-1, 50, vocabulary=150)
    expected = behaviour(kenlm.Model(str(tmp_path / "lm.arpa")), text)
    assert behaviour(load(tmp_path / "exact.bin"), text) == expected
    quantized = behaviour(load(tmp_path / "small.bin"), text)
    assert [step[1:] for step in quantized] == [step[1:] for step in expected]
    assert [step[0] for step in quantized] == pytest.approx([one[0] for one in expected], abs=0.03)


@pytest.mark.parametrize("prune", [(0, 1), (0, 0, 1), (0, 1, 2, 5), (0, 0, 999)])
def test_pruning_matches_a_plain_estimator_and_sums_to_one(prune, tmp_path):
    text = random_text(0, 300)
    estimate(text, 4, tmp_path / "lm.arpa", Resources(memory=1), Form(prune=prune))
    found, expected = (
        parse_arpa((tmp_path / "lm.arpa").read_text("utf-8")),
        kneser_ney(text, 4, prune),
    )
    assert found.keys() == expected.keys() < kneser_ney(text, 4).keys()
    np.testing.assert_allclose([found[g] for g in expected], list(expected.values()), 0, 1e-6)
    model, words = kenlm.Model(str(tmp_path / "lm.arpa")), {"</s>", "new"}.union(*text)
    for *_, state in walk(model, max(text, key=len)):
        total = sum(10 ** model.BaseScore(state, word, kenlm.State()) for word in words)
        assert total == pytest.approx(1, abs=1e-5)


def test_a_trie_is_the_same_from_text_or_arpa_and_in_any_memory(tmp_path):
    text, form = random_text(0, 800), Form("trie", 6)
    estimate(text, 5, tmp_path / "lm.arpa", Resources())
    estimate(text, 5, tmp_path / "made.bin", Resources(), form)
    install(tmp_path / "lm.arpa", tmp_path / "given.bin", Resources(memory=1), form)
    assert (tmp_path / "given.bin").read_bytes() == (tmp_path / "made.bin").read_bytes()


def test_an_arpa_with_gaps_scores_alike_in_both_layouts(tmp_path):
    rng, text = random.Random(0), random_text(0, 200)
    table = {g: row for g, row in kneser_ney(text, 5).items() if len(g) == 1 or rng.random() < 0.6}
    (tmp_path / "lm.arpa").write_text(format_arpa(table, 5), encoding="utf-8")
    for layout in ("probing", "trie"):
        install(tmp_path / "lm.arpa", tmp_path / layout, Resources(), Form(layout))
    assert behaviour(load(tmp_path / "trie"), text) == behaviour(load(tmp_path / "probing"), text)


def test_writing_a_trie_keeps_to_the_budget_though_one_word_ends_most_ngrams(tmp_path):
    rng = random.Random(0)
    text = ([w for _ in range(10) for w in (str(rng.randrange(300)), "the")] for _ in range(8000))
    tracemalloc.start()
    summary = estimate(text, 5, tmp_path / "lm.bin", Resources(memory=8 << 20), Form("trie", 8))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sum(summary.counts) > 200_000
    assert peak < 8 << 20


@pytest.mark.parametrize("form", [Form(), Form("trie"), Form("trie", 5, (0, 0, 1))], ids=str)
@pytest.mark.parametrize("order", [2, 3, 6])
def test_a_paged_model_is_kenlm_with_any_cache(form, order, tmp_path):
    text = random_text(order, 400, vocabulary=120)
    estimate(text, order, tmp_path / "lm.bin", Resources(), form)
    text = text[:100] + random_text(-1, 100, vocabulary=150)
    expected = behaviour(load(tmp_path / "lm.bin"), text)
    for cache_bytes in (0, (tmp_path / "lm.bin").stat().st_size - 1):
        assert behaviour(load_within(tmp_path / "lm.bin", cache_bytes), text) == expected


def test_quantising_keeps_outliers_and_the_two_zeros():
    values = np.append(np.random.default_rng(0).normal(-2, 0.5, 50_000), [-99, -1e-9]).astype("f")
    histogram = Histogram()
    histogram.add(values)
    quantizer = Quantizer(histogram, 8, keeps_zeros=True)
    codes = quantizer.encode(np.append(values, np.float32([-0.0, 0.0])))
    assert codes[-2:].tolist() == [0, 1] and codes[:-2].min() == 2
    errors = abs(quantizer.table[codes[:-2]] - values)
    assert errors.mean() < 0.004 and errors.max() < 0.1


@pytest.mark.parametrize(
    ("millions", "form"),
    [
        (0.5, Form()),
        (1, Form("trie", 8)),
        (2.2, Form("trie", 8, (0, 0, 0, 0, 1))),
        (50, Form("trie", 8, (0, 0, 1))),
    ],
)
def test_size_chooses_the_form(millions, form):
    counts = [int(millions * 1e6)] * 5
    assert form_by_size(counts, [count // 2 for count in counts]) == form
    assert exact_form(counts) == Form(form.layout)
