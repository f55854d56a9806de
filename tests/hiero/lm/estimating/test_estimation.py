import gzip
import tracemalloc
from itertools import islice

import kenlm
import numpy as np
import pytest
from language_models import kneser_ney, parse_arpa, random_text, walk

from hiero.corpus.lines import read_lines, split_words
from hiero.errors import InputError
from hiero.lm.estimating.estimation import estimate
from hiero.lm.loading import load
from hiero.lm.words import lm_word
from hiero.resources import Resources


def estimated_table(sentences, order, folder):
    estimate(sentences, order, folder / "lm.arpa", Resources())
    return parse_arpa((folder / "lm.arpa").read_text(encoding="utf-8"))


def assert_same_table(found, expected, tolerance):
    assert found.keys() == expected.keys()
    np.testing.assert_allclose([found[g] for g in expected], list(expected.values()), 0, tolerance)


def test_matches_lmplz(data_dir, tmp_path):
    sentences = map(split_words, islice(read_lines(data_dir / "tanaka/train.en"), 2000))
    golden = gzip.decompress((data_dir / "golden/lmplz-3gram.arpa.gz").read_bytes()).decode()
    assert_same_table(estimated_table(sentences, 3, tmp_path), parse_arpa(golden), 1e-4)


@pytest.mark.parametrize("order", range(2, 7))
@pytest.mark.parametrize("size", [1, 3, 300])
def test_matches_a_plain_estimator(order, size, tmp_path):
    text = random_text(order, size, vocabulary=200)
    assert_same_table(estimated_table(text, order, tmp_path), kneser_ney(text, order), 1e-6)


@pytest.mark.parametrize("seed", range(25))
def test_binary_gives_the_scores_and_states_of_its_arpa(seed, tmp_path):
    # Probes in small hash tables often wrap round the end, which is where a writer goes wrong.
    text, order = random_text(seed, 1 + seed**2), 2 + seed % 5
    estimate(text, order, tmp_path / "lm.arpa", Resources())
    estimate(text, order, tmp_path / "lm.bin", Resources())
    arpa, binary = kenlm.Model(str(tmp_path / "lm.arpa")), load(tmp_path / "lm.bin")
    assert binary.order == order
    for sentence in text + random_text(-1, 50, vocabulary=50):
        assert walk(binary, sentence) == walk(arpa, sentence)


@pytest.mark.parametrize("size", [2, 200])
def test_probabilities_sum_to_one(size, tmp_path):
    text = random_text(0, size)
    estimate(text, 4, tmp_path / "lm.bin", Resources())
    model = load(tmp_path / "lm.bin")
    vocabulary = {"</s>", "never-seen"}.union(*text)
    for sentence in text[:10]:
        for *_, state in walk(model, sentence):
            total = sum(10 ** model.BaseScore(state, word, kenlm.State()) for word in vocabulary)
            assert total == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("name", ["lm.arpa", "lm.bin"])
def test_output_is_the_same_for_any_budget(name, tmp_path):
    text = [*random_text(0, 1200), ["again"] * 3000]
    outputs = set()
    for memory in (1, 2 << 20, 1 << 30):
        estimate(text, 4, tmp_path / name, Resources(memory=memory))
        outputs.add((tmp_path / name).read_bytes())
    assert len(outputs) == 1


def test_stays_within_a_budget_smaller_than_the_model(tmp_path):
    text, budget = random_text(0, 30_000, vocabulary=2000), 3 << 20
    tracemalloc.start()
    try:
        estimate(text, 5, tmp_path / "lm.bin", Resources(memory=budget))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < budget < (tmp_path / "lm.bin").stat().st_size


def test_says_when_it_used_fallback_discounts(tmp_path):
    tiny = estimate([["a", "b"], ["a", "c"]], 3, tmp_path / "lm.bin", Resources())
    assert (tiny.counts, tiny.used_fallback) == ((6, 5, 4), True)
    text = random_text(0, 1000, vocabulary=1000)
    assert not estimate(text, 2, tmp_path / "lm.bin", Resources()).used_fallback


@pytest.mark.parametrize("name", ["lm.arpa", "lm.bin"])
def test_reserved_and_awkward_words_are_ordinary(name, tmp_path):
    awkward = ["<s>", "</s>", "<unk>", "<UNK>", "␛<s>", "a\0b", "a\0c", "a␛0000b", "a b", "\ud800"]
    awkward += ["\u00a0", "le\u2028chat", "\\end\\"]
    plain = [f"w{number}" for number in range(len(awkward))]
    walks = []
    for words in (awkward, plain):
        estimate([words, words[::2]], 3, tmp_path / name, Resources())
        model = kenlm.Model(str(tmp_path / name))
        walks.append(walk(model, map(lm_word, words)))
    assert walks[0] == walks[1]


def test_ordinary_words_keep_their_spelling():
    words = ["cat", "<b>", "&amp;", "黒\u3000猫", "\\"]
    assert list(map(lm_word, words)) == words


@pytest.mark.parametrize("order", [-1, 0, 1, 7])
def test_refuses_orders_that_kenlm_cannot_load(order, tmp_path):
    with pytest.raises(InputError, match=f"order {order}: .*orders 2 to 6"):
        estimate([["a"]], order, tmp_path / "lm.bin", Resources())


def test_refuses_no_text(tmp_path):
    with pytest.raises(InputError, match="no text"):
        estimate([], 3, tmp_path / "lm.bin", Resources())


def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path):
    def failing():
        yield ["a"]
        raise InputError("line 2")

    output = tmp_path / "lm.bin"
    output.write_bytes(b"old")
    with pytest.raises(InputError, match="line 2"):
        estimate(failing(), 3, output, Resources(temp_dir=tmp_path))
    assert list(tmp_path.iterdir()) == [output]
    assert output.read_bytes() == b"old"
