import random
from itertools import product

import numpy as np
import pytest

from hiero.context import rescorer_network as network
from hiero.context.rescorer import Rescorer
from hiero.context.rescorer_training import train_rescorer
from hiero.corpus.pairs import AlignedPair
from hiero.errors import InputError, ModelError
from hiero.resources import Resources

LETTERS = "abcde"


def toy_pair(source):
    """A translation is its source backwards, in capitals."""
    links = tuple(enumerate(reversed(range(len(source)))))
    return AlignedPair(tuple(source), tuple(source[::-1].upper()), (links,))


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    rng = random.Random(0)
    sources = ("".join(rng.choices(LETTERS, k=rng.randrange(1, 7))) for _ in range(700))
    path = tmp_path_factory.mktemp("rescorer") / "rescorer.npz"
    train_rescorer((toy_pair(source) for source in sources if source != "bead"), path, Resources())
    return path


def test_prefers_the_right_translation_of_an_unseen_sentence(trained):
    right, wrong = "DAEB", ["BEAD", "DAE", "DAEBB", "DACB", "DEAB", ""]
    scores = Rescorer(trained).scores("bead", [right, *wrong])
    assert scores[0] > scores[1:].max() + 1


def test_scores_are_log_probabilities(trained):
    candidates = [words for n in range(5) for words in product([*LETTERS.upper(), "?"], repeat=n)]
    assert 0.95 < np.exp(Rescorer(trained).scores("ab", candidates)).sum() <= 1 + 1e-5


def test_a_score_does_not_depend_on_the_rest_of_the_list(trained):
    rescorer, source = Rescorer(trained), ["a", "never seen", "<s>"]
    candidates = [["A"], [], ["B"] * 600, ["</s>", "unknown", "A"]]
    alone = [rescorer.scores(source, [candidate])[0] for candidate in candidates]
    assert rescorer.scores(source, candidates) == pytest.approx(alone, rel=1e-5)


def test_nothing_to_score(trained):
    assert Rescorer(trained).scores([], [[], ["A"]]).tolist() == [0, 0]
    assert Rescorer(trained).scores(["a"], []).tolist() == []


def test_a_rare_word_competes_with_the_translations_of_its_source(tmp_path):
    pairs = [AlignedPair((f"s{n}",), (f"t{n}",), (((0, 0),),)) for n in range(400)] * 5
    train_rescorer(pairs, tmp_path / "rescorer", Resources())
    scores = Rescorer(tmp_path / "rescorer").scores(["s7"], [pair.target for pair in pairs[:400]])
    assert scores.argmax() == 7
    assert scores.max() < 0


@pytest.mark.parametrize("pair", [toy_pair("abc"), AlignedPair(("a",), (), ((),))])
def test_one_pair_trains_and_always_gives_the_same_file(pair, tmp_path):
    for name in ("first", "second"):
        train_rescorer([pair], tmp_path / name, Resources())
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()
    assert -np.inf < Rescorer(tmp_path / "first").scores(pair.source, [pair.target])[0] < 0


def test_no_pairs_are_refused(tmp_path):
    with pytest.raises(InputError, match="no sentence pairs"):
        train_rescorer([], tmp_path / "rescorer", Resources())


@pytest.mark.parametrize("name", ["source", "output", "translations", "hidden", "target_words"])
def test_an_array_of_the_wrong_size_is_damage(trained, name, tmp_path):
    with np.load(trained) as arrays:
        np.savez(tmp_path / "rescorer.npz", **{**arrays, name: arrays[name][:-1]})
    with pytest.raises(ModelError, match="damaged"):
        Rescorer(tmp_path / "rescorer.npz")


def test_gradients_match_finite_differences():
    rng = np.random.default_rng(0)
    weights = {name: array.astype(float) for name, array in network.initial_weights(rng).items()}
    source, target, d_output = (rng.normal(0, 0.5, (2, n, network.WIDTH)) for n in (3, 4, 4))
    kept, guide = rng.random((2, 4, 2 * network.WIDTH)), rng.random((2, 5, 3))

    def run():
        encoding = network.Encoding(weights, source)
        decoding = network.decode(weights, encoding.memory, target, kept)
        guided = guide[:, :-1] * np.log(decoding.last.shares)
        guided += guide[:, 1:] * np.log(decoding.next.shares)
        return (decoding.output * d_output).sum() - guided.sum(), encoding, decoding

    _, encoding, decoding = run()
    found, d_memory, d_target = network.decoding_gradients(weights, decoding, d_output, guide)
    found_too, d_source = encoding.gradients(d_memory)
    checks = [(array, (found | found_too)[name]) for name, array in weights.items()]
    for array, gradient in [(source, d_source), (target, d_target), *checks]:
        nudge, before = rng.normal(0, 1e-9, array.shape), run()[0]
        array += nudge
        assert run()[0] - before == pytest.approx((gradient * nudge).sum(), rel=1e-3)


def test_a_word_is_unfamiliar_unless_it_was_linked_to_one_of_the_source(trained):
    assert Rescorer(trained).unfamiliar(["a", "b", "z"], ["B", "C", "A", "Z"]) == {"C", "Z"}
    assert Rescorer(trained).unfamiliar(["a"], []) == set()
