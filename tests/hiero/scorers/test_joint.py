import random

import numpy as np
import pytest
from grammars import trained_model
from nbest_lists import scores_of

from hiero import Model
from hiero.errors import InputError, ModelError
from hiero.model.files.folder import ModelFolder
from hiero.pairs import AlignedPair
from hiero.resources import Resources
from hiero.scorers.channel import CHANNEL_MODEL
from hiero.scorers.effort import RECIPES
from hiero.scorers.joint import layers, network
from hiero.scorers.joint.examples import Examples
from hiero.scorers.joint.model import JointModel
from hiero.scorers.joint.scorer import JOINT_MODEL, JOINT_MODEL_FILE
from hiero.scorers.joint.training import train_joint_model
from hiero.scorers.optimizer import SparseAdam
from hiero.scorers.scorer import Training
from hiero.search.weights import format_weights, starting_weights
from hiero.settings import DecodeOptions

ONE = np.float32(1)
JOINT_ALONE = {"joint_words": 1.0, "joint_links": 1.0, "joint_dropped": 1.0, "unknown": -100.0}


def train(training, path):
    train_joint_model(training, path, RECIPES["medium"].joint)


def toy_pair(words):
    """The last word has no translation. It says whether the others come in reverse, after `to`."""
    *letters, how = words
    if how == "keep":
        return AlignedPair(
            words, tuple(map(str.upper, letters)), (tuple(enumerate(range(len(letters)))),)
        )
    links = tuple(enumerate(range(len(letters), 0, -1)))
    return AlignedPair(words, ("to", *map(str.upper, letters[::-1])), (links,))


def toy_pairs(count):
    rng = random.Random(0)
    for _ in range(count):
        yield toy_pair((*rng.sample("abcdefgh", rng.randrange(1, 5)), rng.choice(["keep", "flip"])))


@pytest.fixture(scope="module", params=["hierarchical", "phrase"])
def trained(request, tmp_path_factory):
    """The grammar has only seen single letters, so their order is the joint model's to choose."""
    path = tmp_path_factory.mktemp("joint") / "model"
    pairs = [toy_pair((letter, how)) for letter in "abcdefgh" for how in ("keep", "flip")]
    folder = ModelFolder(trained_model(path, pairs, grammar=request.param))
    train(Training(lambda: toy_pairs(1200), Resources(), 1), folder.path / JOINT_MODEL_FILE)
    return folder


def test_the_search_follows_a_distant_word(trained):
    with Model(trained.path) as model:
        for source, target in (("c a h keep", "C A H"), ("c a h flip", "H A C")):
            found = model.project.search(source, 1, weights=JOINT_ALONE).best.words
            assert [word for word in found if word != "to"] == target.split()


def reference_scores(folder, source, target, anchors):
    """The scores that the training code computes in floats, to check the native ones against."""
    model = JointModel(folder.path / JOINT_MODEL_FILE)
    with np.load(folder.path / JOINT_MODEL_FILE) as file:
        arrays = {name: file[name].astype(np.float32) for name in file}
    table = {
        side: arrays[side] * arrays[f"{side}_scales"][:, None] for side in ("source", "target")
    }
    encoding = network.Encoding(
        arrays, table["source"][model.source_rows(source)].sum(1)[:, None], ONE
    )
    rows = list(map(model.target_row, target))
    places = np.array([*anchors, len(source) + 1])
    every = np.ones((len(places), 1), bool)
    links = network.Links(places[:, None], every, np.zeros((len(source), 1), bool))
    read = table["target"][[1, *rows]][:, None]
    decoding = network.Decoding(arrays, encoding, read, links, network.Masks(ONE, every))
    words = np.vecdot(decoding.output[:-1, 0], table["target"][rows]) + arrays["word_bias"][rows]
    pointed = decoding.pointer.shares[0, np.arange(len(places)), places]
    unlinked = decoding.unlinked[:, 0]
    return words.clip(-11).sum(), np.log(np.where(places, pointed * (1 - unlinked), unlinked)).sum()


@pytest.mark.parametrize("beam", [1, 30])
def test_the_search_scores_its_best_as_the_trained_network_does(trained, beam):
    unlinked = 0
    with Model(trained.path, DecodeOptions(beam=beam)) as model:
        for pair in toy_pairs(15):
            found = model.project.search(" ".join(pair.source), 5, weights=JOINT_ALONE)
            values = dict(zip(found.feature_names, found.best.features, strict=True))
            anchors = [source + 1 for source in found.best.sources]
            unlinked += anchors.count(0)
            expected = reference_scores(trained, pair.source, found.best.words, anchors)
            scores = values["joint_words"], values["joint_links"]
            assert scores == pytest.approx(expected, abs=0.05)
    assert unlinked


def test_a_translation_does_not_depend_on_the_list_or_on_earlier_ones(trained):
    lines = [" ".join(pair.source * 6) for pair in toy_pairs(8)]
    with Model(trained.path) as model:
        best = [model.project.search(line, 1, weights=JOINT_ALONE) for line in lines]
        for line, one in reversed(list(zip(lines, best, strict=True))):
            many = model.project.search(line, 50, weights=JOINT_ALONE)
            assert (many.best.words, many.best.score) == (one.best.words, one.best.score)
            weights = [JOINT_ALONE.get(name, 0) for name in many.feature_names]
            assert many.feature_matrix() @ weights == pytest.approx(scores_of(many))


def test_what_is_taught_later_is_not_undone(model_path):
    with Model(model_path) as opened:
        train(
            Training(opened.base.pairs, Resources(), 1), opened.base.folder.path / JOINT_MODEL_FILE
        )
        CHANNEL_MODEL.learn(opened.base.folder.path, Training(opened.base.pairs, Resources(), 1))
        weights = starting_weights(
            opened.base.settings, JOINT_MODEL.weights | CHANNEL_MODEL.weights
        )
        opened.base.folder.weights.write_text(format_weights(weights), encoding="utf-8")
    with Model(model_path) as model:
        assert "cat" in model.translate("el gato come pan .").text
        assert model.translate("el gato come pan .").features["joint_links"] < 0
        model.learn("el gato duerme .", "the moggy sleeps .")
        assert "moggy" in model.translate("el gato come pan .").text
        assert "hound" in model.translate("el perro come .", terms={"perro": "hound"}).text


def test_the_seed_decides_the_network(tmp_path):
    def learned(name, seed):
        train(Training(lambda: toy_pairs(20), Resources(), seed), tmp_path / name)
        with np.load(tmp_path / name) as arrays:
            return arrays["decoder"].tobytes()

    assert learned("first", 2) == learned("again", 2) != learned("other", 3)


@pytest.mark.parametrize("pair", [toy_pair(("a", "flip")), AlignedPair(("a",), (), ((),))])
def test_one_pair_trains_and_always_gives_the_same_file(pair, tmp_path):
    for name in ("first", "second"):
        train(Training(lambda: [pair], Resources(), 1), tmp_path / name)
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()
    assert JointModel(tmp_path / "first").target_row("A") == 0


def test_no_pairs_are_refused(tmp_path):
    with pytest.raises(InputError, match="no sentence pairs"):
        train(Training(lambda: [], Resources(), 1), tmp_path / "joint")


@pytest.mark.parametrize("name", ["source", "target_scales", "word_bias", "decoder", "source_0"])
def test_an_array_of_the_wrong_size_is_damage(trained, name, tmp_path):
    with np.load(trained.path / JOINT_MODEL_FILE) as arrays:
        np.savez(tmp_path / "joint.npz", **{**arrays, name: arrays[name][:-1]})
    with pytest.raises(ModelError, match="damaged"):
        JointModel(tmp_path / "joint.npz")


def test_a_batch_has_anchors_and_ends():
    examples = Examples(lambda: [toy_pair(("a", "b", "flip")), toy_pair(("a", "b", "keep"))], 100)
    [chosen] = examples.plan(np.random.default_rng(0))
    links = examples.batch(chosen).links
    steps = zip(links.anchors.T, links.is_step.T, strict=True)
    assert sorted(anchors[real].tolist() for anchors, real in steps) == [[0, 2, 1, 4], [1, 2, 4]]
    assert links.is_dropped.T.tolist() == [[False, False, True]] * 2


def test_products_agree_with_numpy_for_any_shape_and_stride():
    rng = np.random.default_rng(0)
    for rows, depth, columns in [(1, 1, 1), *rng.integers(1, 300, (12, 3))]:
        left = rng.standard_normal((depth, rows), np.float32).T
        right = rng.standard_normal((depth, 2 * columns), np.float32)[:, ::2]
        assert np.allclose(layers.times(left, right), left @ right, atol=0.003 * depth**0.5)


@pytest.mark.parametrize("value", [0.0, 1e-9, -3.0, 1e9])
def test_a_long_sum_of_the_largest_values_does_not_overflow(value):
    rows = np.full((2, 1001), value, np.float32)
    assert layers.times(rows, rows.T) == pytest.approx(rows @ rows.T, rel=1e-4, abs=0)


def test_a_table_moves_only_in_its_used_rows_and_by_their_summed_gradients():
    table = np.ones((4, 2), np.float32)
    gradients = np.array([[3, -1], [-1, -1]], np.float32)
    SparseAdam(table, 1, 5.0, 0).update(1, np.array([[0, 0], [1, 3]]), gradients)
    sums = np.array([[2, -2], [3, -1], [0, 0], [-1, -1]])
    sizes = np.sqrt((sums**2).mean(1, keepdims=True)).clip(1e-9)
    assert table == pytest.approx(1 - 0.1 * sums / sizes)  # The rate is still warming up.


def test_gradients_match_finite_differences():
    rng, width = np.random.default_rng(0), 16
    weights = network.initial_weights(width, rng)
    source, target, d_output, *masks = (
        rng.normal(0.3, 0.5, (steps, 2, width)).astype(np.float32) for steps in (5, 4, 4, 5, 4)
    )
    anchors = np.array([[0, 2], [3, 4], [1, 4], [4, 4]])
    is_step = np.array([[1, 1], [1, 1], [1, 0], [1, 0]], bool)
    links = network.Links(anchors, is_step, rng.random((3, 2)) < 0.5)
    d_output *= is_step[..., None]
    kept = network.Masks(*masks[1:], anchors != 3)

    def run():
        encoding = network.Encoding(weights, source, masks[0])
        decoding = network.Decoding(weights, encoding, target, links, kept)
        # The pointer is trained towards the next anchor, at a word without a link too.
        following = np.where(anchors, anchors, 3).T
        pointed = np.take_along_axis(decoding.pointer.shares, following[..., None], -1)[..., 0].T
        unlinked = np.where(anchors, 1 - decoding.unlinked, decoding.unlinked)
        dropped = np.where(links.is_dropped, decoding.dropped, 1 - decoding.dropped)
        loss = -np.log(pointed * unlinked)[is_step].sum() - np.log(dropped).sum()
        return loss + (decoding.output * d_output).sum(), encoding, decoding

    _, encoding, decoding = run()
    found, d_memory, d_projected, d_target = decoding.gradients(d_output)
    found_too, d_source = encoding.gradients(d_memory, d_projected)
    assert (found | found_too).keys() == weights.keys()
    checks = [(array, (found | found_too)[name]) for name, array in weights.items()]
    for array, gradient in [(source, d_source), (target, d_target), *checks]:
        # The change must be large beside the rounding of the products.
        nudge = (0.02 * np.sign(gradient) * rng.random(array.shape)).astype(np.float32)
        array += nudge
        higher = run()[0]
        array -= 2 * nudge
        lower = run()[0]
        array += nudge
        assert (higher - lower) / 2 == pytest.approx((gradient * nudge).sum(), rel=0.01)


def test_a_sample_holds_whole_pairs_within_its_limit():
    pairs = list(toy_pairs(200))
    examples = Examples(lambda: pairs, 300)
    batches = [examples.batch(chosen) for chosen in examples.plan(np.random.default_rng(0))]
    words = sum(
        batch.source.shape[2] * (batch.source.shape[1] - 2) + int(batch.links.is_step.sum())
        for batch in batches
    )
    assert 300 - max(1 + len(pair.source) + len(pair.target) for pair in pairs) < words <= 300


def test_an_interrupted_network_goes_on_to_the_same_weights(tmp_path, monkeypatch):
    monkeypatch.setattr("hiero.work.journal._LEAST_SECONDS", 0)
    monkeypatch.setattr("hiero.work.journal._MOST_SECONDS", 0)
    steps = []

    def progress(stage, done, total):
        steps.append(done)
        if steps == [1, 2, 3, 4, 5, 6]:
            raise KeyboardInterrupt

    (tmp_path / "saved").mkdir()
    resources = Resources(progress=progress, resume_dir=tmp_path / "saved")
    with pytest.raises(KeyboardInterrupt):
        train(Training(lambda: toy_pairs(20), resources, 1), tmp_path / "resumed.npz")
    train(Training(lambda: toy_pairs(20), resources, 1), tmp_path / "resumed.npz")
    train(Training(lambda: toy_pairs(20), Resources(), 1), tmp_path / "whole.npz")
    assert steps == list(range(1, len(steps) + 1))
    assert (tmp_path / "resumed.npz").read_bytes() == (tmp_path / "whole.npz").read_bytes()
