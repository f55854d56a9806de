import shutil

import pytest
from tiny_models import RELEASED

from hiero import Model
from hiero.corpus.lines import read_lines
from hiero.errors import ModelError
from hiero.scorers.format_2.rescorer import Rescorer
from hiero.scorers.format_2.scorers import RESCORER_FILE
from hiero.search.weights import format_weights
from hiero.settings import DecodeOptions


def weigh(path, weight):
    with Model(path) as model:
        weights = dict(model.project.weights, rescorer=weight, rescorer_words=weight)
        model.base.folder.weights.write_text(format_weights(weights), encoding="utf-8")


@pytest.fixture(scope="module")
def unweighted(example_model, tmp_path_factory):
    path = shutil.copytree(example_model, tmp_path_factory.mktemp("rescored") / "model")
    shutil.copy(RELEASED.path / RESCORER_FILE, path)
    return path


@pytest.fixture
def path(unweighted, tmp_path):
    return shutil.copytree(unweighted, tmp_path / "model")


@pytest.fixture
def model(path):
    weigh(path, 20)  # This weight lets the rescorer overrule the search.
    with Model(path) as model:
        yield model


@pytest.fixture
def opened(path):
    with Model(path) as opened:
        yield opened


def test_lists_of_any_length_are_sorted_and_start_with_the_translation(model, opened, example):
    # The search is nearly always right here, so only a contrary weight moves the winner.
    weigh(opened.base.folder.path, -20)
    rescorer, changed = Rescorer(opened.base.folder.path / RESCORER_FILE), 0
    for line in read_lines(example.unseen):
        best = model.translate(line, explain=True)
        assert " ".join(best.explanation.target) == best.text
        changed += best.explanation.target != opened.project.search(line, 1).best.words
        for size in (3, 40):
            nbest = model.translate(line, nbest=size).nbest
            assert (nbest[0].text, nbest[0].score) == (best.text, best.score)
            assert [one.score for one in nbest] == sorted(
                (one.score for one in nbest), reverse=True
            )
        expected = rescorer.scores(line.split(" "), [one.text.split(" ") for one in nbest])
        assert [one.features["rescorer"] for one in nbest] == pytest.approx(expected, rel=1e-4)
        for one in nbest:
            total = sum(
                opened.project.weights[name] * value for name, value in one.features.items()
            )
            assert one.score == pytest.approx(total, abs=1e-3)
    assert changed


def test_a_long_line_is_rescored_in_pieces(model, example):
    line = " ".join([next(read_lines(example.unseen))] * 60)
    translation = model.translate(line)
    assert translation.features["rescorer_words"] == len(translation.text.split(" ")) > 200


def test_what_is_taught_later_is_not_undone(model):
    model.learn("el minino", "the tomcat", alignment="0-0 1-1")
    assert "tomcat" in model.translate("el minino come .").text
    model.learn("el gato come .", "the moggy eats .", alignment="0-0 1-1 2-2 3-3")
    assert "moggy" in model.translate("el gato come pan .").text
    assert "hound" in model.translate("el perro come .", terms={"perro": "hound"}).text


@pytest.mark.parametrize(("weight", "beam"), [(0, 30), (1, 1)])
def test_the_file_is_not_read_at_zero_weight_or_with_a_beam_of_one(path, weight, beam):
    (path / "rescorer.npz").write_bytes(b"damaged")
    weigh(path, weight)
    with Model(path, DecodeOptions(beam=beam)) as model:
        assert model.translate("el gato come .").features["rescorer"] == 0
        with pytest.raises(ModelError, match=r"rescorer\.npz: damaged"):
            model.project.load_all()
