import random

import numpy as np
import pytest

from hiero.context import order_network as network
from hiero.context.order import OrderModel, target_places, train_order_model
from hiero.corpus.pairs import AlignedPair
from hiero.errors import ModelError
from hiero.resources import Resources


def toy_pair(rng):
    """The last word decides whether the translation runs forwards or backwards."""
    source = (*rng.choices("abcdefgh", k=rng.randrange(2, 6)), rng.choice(["keep", "flip"]))
    places = range(len(source))[:: 1 if source[-1] == "keep" else -1]
    return AlignedPair(source, source, (tuple(enumerate(places)),))


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    rng = random.Random(0)
    path = tmp_path_factory.mktemp("order") / "order.npz"
    train_order_model((toy_pair(rng) for _ in range(1500)), path, Resources())
    return path


def test_learns_an_order_that_depends_on_a_distant_word(trained):
    model, upper = OrderModel(trained), np.triu_indices(5, 1)
    assert (model.log_odds(["a", "unseen", "c", "d", "keep"])[upper] > 1).all()
    assert (model.log_odds(["a", "unseen", "c", "d", "flip"])[upper] < -1).all()


@pytest.mark.parametrize("length", [0, 1, 2, 21, 50])
def test_only_pairs_within_the_window_have_odds(trained, length):
    odds = OrderModel(trained).log_odds(["a"] * length)
    first, second = np.indices((length, length))
    assert odds.dtype == np.float32
    assert np.array_equal(odds != 0, (first < second) & (second - first <= network.WINDOW))


def test_training_is_repeatable(tmp_path):
    for name in ("first", "second"):
        rng = random.Random(1)
        train_order_model([toy_pair(rng) for _ in range(30)], tmp_path / name, Resources())
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()


def test_without_links_the_model_has_no_opinion(tmp_path):
    train_order_model([AlignedPair(("a", "b"), ("x",), ((),))], tmp_path / "order", Resources())
    assert not OrderModel(tmp_path / "order").log_odds(["a", "b", "c"]).any()


def test_unlinked_words_go_with_either_neighbour():
    alignments = (((1, 4), (3, 0), (3, 1)), ((1, 2),))
    places = target_places(AlignedPair(tuple("abcde"), tuple("vwxyz"), alignments))
    assert places.tolist() == [[3, 3, 3, 0.5, 0.5], [3, 3, 0.5, 0.5, 0.5]]


def test_gradients_match_finite_differences():
    rng = np.random.default_rng(0)
    weights = {name: array.astype(float) for name, array in network.initial_weights(rng).items()}
    embedded = rng.normal(size=(23, 2, network.EMBEDDING_WIDTH))
    places = rng.integers(5, size=(2, 23, 2))
    first, second = (np.triu(np.ones((23, 23)), 1) * np.tri(23, k=network.WINDOW)).nonzero()

    def loss():
        encoding = network.encode(weights, embedded)
        odds, _ = network.score_pairs(weights, encoding, first, second, second - first)
        in_order = (places[:, first] <= places[:, second]).mean(0)
        return (np.logaddexp(0, odds) - in_order * odds).sum()

    gradients, d_embedded = network.gradients(weights, embedded, places)
    assert gradients.keys() == weights.keys()
    for array, gradient in [(embedded, d_embedded), *((weights[n], gradients[n]) for n in weights)]:
        nudge, before = rng.normal(0, 1e-9, array.shape), loss()
        array += nudge
        assert loss() - before == pytest.approx((gradient * nudge).sum(), rel=1e-3)


def test_a_damaged_file_is_named_and_never_misread(trained, tmp_path):
    content, path = trained.read_bytes(), tmp_path / "order.npz"
    expected = OrderModel(trained).log_odds(["a", "flip"])
    rng = random.Random(0)
    refusals = 0
    for place in [*range(0, 200, 3), *rng.sample(range(len(content) - 900, len(content)), 150)]:
        path.write_bytes(content[:place] + bytes([rng.randrange(256)]) + content[place + 1 :])
        try:
            assert np.array_equal(OrderModel(path).log_odds(["a", "flip"]), expected)
        except ModelError as error:
            assert str(error).startswith(f"{path}: ")
            refusals += 1
    assert refusals > 50


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "newer version"),
        ({"output": np.zeros(3)}, "damaged"),
        ({"output": np.full(64, np.nan)}, "damaged"),
        ({"words": np.array([{}], object)}, "damaged"),
    ],
)
def test_a_foreign_file_is_refused(trained, change, message, tmp_path):
    with np.load(trained) as arrays:
        np.savez(tmp_path / "order.npz", **{**arrays, **change})
    with pytest.raises(ModelError, match=message):
        OrderModel(tmp_path / "order.npz")
