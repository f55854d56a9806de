"""The networks of format 2. The code that trained them gave the expected values."""

import random

import numpy as np
import pytest
from tiny_models import RELEASED

from hiero.errors import ModelError
from hiero.scorers.format_2.order import WINDOW, OrderModel
from hiero.scorers.format_2.rescorer import Rescorer
from hiero.scorers.format_2.scorers import ORDER_MODEL_FILE, RESCORER_FILE

SOURCE = ["el", "gato", "negro", "come"]
CANDIDATES = [["the", "black", "cat", "eats"], ["cat", "the"], []]


def test_they_score_as_they_did():
    odds = OrderModel(RELEASED.path / ORDER_MODEL_FILE).log_odds(SOURCE)[np.triu_indices(4, 1)]
    assert odds == pytest.approx([2.26343, 2.73776, 2.98461, 2.71518, 2.96716, 2.88442], rel=1e-4)
    scores = Rescorer(RELEASED.path / RESCORER_FILE).scores(SOURCE, CANDIDATES)
    assert scores == pytest.approx([-20.2944, -12.9092, -5.08735], rel=1e-4)


@pytest.mark.parametrize("length", [0, 1, 2, 21, 50])
def test_only_pairs_within_the_window_have_odds(length):
    odds = OrderModel(RELEASED.path / ORDER_MODEL_FILE).log_odds(["el"] * length)
    first, second = np.indices((length, length))
    assert odds.dtype == np.float32
    assert np.array_equal(odds != 0, (first < second) & (second - first <= WINDOW))


def test_a_score_does_not_depend_on_the_rest_of_the_list():
    rescorer, source = Rescorer(RELEASED.path / RESCORER_FILE), ["el", "never seen", "<s>"]
    candidates = [["the"], [], ["cat"] * 600, ["</s>", "unknown", "the"]]
    alone = [rescorer.scores(source, [candidate])[0] for candidate in candidates]
    assert rescorer.scores(source, candidates) == pytest.approx(alone, rel=1e-5)
    assert rescorer.scores([], [[], ["the"]]).tolist() == [0, 0]


def test_a_word_is_unfamiliar_unless_it_was_linked_to_one_of_the_source():
    assert Rescorer(RELEASED.path / RESCORER_FILE).unfamiliar(["el", "gato"], ["cat", "moggy"]) == {
        "moggy"
    }


def test_a_damaged_file_is_named_and_never_misread(tmp_path):
    content, path = (RELEASED.path / ORDER_MODEL_FILE).read_bytes(), tmp_path / "order.npz"
    expected = OrderModel(RELEASED.path / ORDER_MODEL_FILE).log_odds(SOURCE)
    rng = random.Random(0)
    refusals = 0
    for place in [*range(0, 200, 3), *rng.sample(range(len(content) - 900, len(content)), 150)]:
        path.write_bytes(content[:place] + bytes([rng.randrange(256)]) + content[place + 1 :])
        try:
            assert np.array_equal(OrderModel(path).log_odds(SOURCE), expected)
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
def test_a_foreign_file_is_refused(change, message, tmp_path):
    with np.load(RELEASED.path / ORDER_MODEL_FILE) as arrays:
        np.savez(tmp_path / "order.npz", **{**arrays, **change})
    with pytest.raises(ModelError, match=message):
        OrderModel(tmp_path / "order.npz")


@pytest.mark.parametrize("name", ["source", "output", "translations", "hidden", "target_words"])
def test_an_array_of_the_wrong_size_is_damage(name, tmp_path):
    with np.load(RELEASED.path / RESCORER_FILE) as arrays:
        np.savez(tmp_path / "rescorer.npz", **{**arrays, name: arrays[name][:-1]})
    with pytest.raises(ModelError, match="damaged"):
        Rescorer(tmp_path / "rescorer.npz")
