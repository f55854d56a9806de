"""Attaching a neural model, whose tiny stand-in likes one word whatever the source."""

import json
import shutil
import subprocess
import sys

import pytest
from commands import call_hiero
from grammars import pair, trained_model
from neural_models import write_tiny_model
from projects import make_project, succeed, translated

from hiero import Model
from hiero.alignment.aligner import Aligner
from hiero.errors import ModelError
from hiero.model.bases import Bases
from hiero.model.model import SharingModel
from hiero.scorers.neural.attachment import Attachment
from hiero.scorers.neural.model import NeuralModel
from hiero.settings import DecodeOptions


@pytest.fixture
def base(tmp_path):
    """Alone, it translates a as P, though Q is nearly as likely."""
    return trained_model(
        tmp_path / "base", [pair("a", "P", "0-0")] * 9 + [pair("a", "Q", "0-0")] * 8
    )


@pytest.fixture
def neural(tmp_path):
    return write_tiny_model(tmp_path / "neural", ["A P Q"], ["Q"])


@pytest.fixture(autouse=True)
def no_proposals(monkeypatch):
    """The tiny models have no aligner. Tests of proposals say what the neural model writes."""
    monkeypatch.setattr(NeuralModel, "translate", lambda self, source: "")


def test_it_counts_at_once_in_an_open_model_and_until_it_is_removed(base, neural):
    with Model(base) as model:
        names = model.base.feature_names
        assert model.translate("a").text == "P"
        succeed("attach", base, neural)
        assert model.translate("a").text == "Q"
        assert model.base.feature_names[: len(names)] == names
        succeed("attach", base, "--remove")
        assert (model.translate("a").text, model.base.feature_names) == ("P", names)


def test_a_project_has_its_own_and_leaves_the_base_alone(base, neural, tmp_path):
    one, other = (make_project(tmp_path / name, base) for name in ("one", "other"))
    with Model(one) as model:
        succeed("attach", one, neural)
        assert model.translate("a").text == "Q"
    assert (translated(other, "a"), translated(base, "a")) == ("P", "P")
    succeed("attach", base, neural)
    assert translated(other, "a") == "Q"


def test_projects_share_a_base_only_with_the_same_neural_model(base, neural, tmp_path):
    paths = [make_project(tmp_path / name, base) for name in "123"]
    for path in paths[:2]:
        succeed("attach", path, neural)
    bases = Bases()
    first, second, third = (SharingModel(path, DecodeOptions(), bases) for path in paths)
    with first, second, third:
        assert first.base is second.base is not third.base
        assert [one.translate("a").text for one in (first, third, second)] == ["Q", "P", "Q"]


def test_tuning_weighs_it_and_its_weights_do_no_harm_once_it_is_gone(base, neural, tmp_path):
    succeed("attach", base, neural)
    (dev := tmp_path / "dev.txt").write_text("a a a a ||| P P P P\n" * 20)
    succeed("tune", base, "--corpus", dev, "--no-context")
    assert "neural " in (base / "weights.txt").read_text()
    assert translated(base, "a") == "P"
    succeed("attach", base, "--remove")
    assert translated(base, "a") == "P"


def test_a_proposal_cannot_lose_a_placeholder_or_a_negation(raw_path, neural, monkeypatch):
    succeed("attach", raw_path, neural)
    with (raw_path / "weights.txt").open("a") as file:
        file.write("neural_words 30\n")
    monkeypatch.setattr(NeuralModel, "translate", lambda self, source: "The tomcat is big.")
    assert "tomcat" in translated(raw_path, "El gato es grande.")
    found = translated(raw_path, "El gato %s no es grande.")
    assert "%s" in found
    assert "not" in found


@pytest.mark.parametrize("source", ["El gato es grande.", "El gato es incompatible."])
def test_a_misaligned_proposal_cannot_drop_a_word(raw_path, neural, monkeypatch, source):
    alone = translated(raw_path, source)
    succeed("attach", raw_path, neural)
    with (raw_path / "weights.txt").open("a") as file:
        file.write("neural_words 30\nneural 0\nneural_tokens 0\nneural_lm 0\n")
    monkeypatch.setattr(NeuralModel, "translate", lambda self, source: "The cat is.")
    links = ((0, 0), (1, 1), (2, 2), (3, 1), (4, 3))
    monkeypatch.setattr(Aligner, "align", lambda self, source, target: (links,))
    assert translated(raw_path, source) == alone


def test_the_budget_allows_for_the_scores_of_the_whole_vocabulary(neural):
    before = Attachment(neural).memory
    (neural / "target_vocabulary.json").write_text(json.dumps(["a word"] * 250_000, indent=2))
    assert Attachment(neural).memory - before > 250_000 * 400 * 4


def test_the_two_folders_can_move_together(base, neural, tmp_path):
    succeed("attach", base, neural)
    (moved := tmp_path / "moved").mkdir()
    for folder in (base, neural):
        shutil.move(folder, moved)
    assert translated(moved / "base", "a") == "Q"
    shutil.rmtree(moved / "neural")
    with pytest.raises(ModelError, match=r"neural: is not a CTranslate2 model.*hiero attach"):
        translated(moved / "base", "a")


def test_a_folder_that_is_no_model_changes_nothing(base, tmp_path):
    done = call_hiero("attach", base, tmp_path)
    assert (done.returncode, "no model.bin" in done.stderr) == (1, True)
    assert not (base / "neural.json").exists()


@pytest.mark.parametrize(
    "change", [{"places": []}, {"places": [1]}, {"prefix": 1}, {"prefix": "\ud800"}]
)
def test_a_damaged_link_is_named_and_can_be_written_again(base, neural, change):
    succeed("attach", base, neural)
    link = base / "neural.json"
    link.write_text(json.dumps(json.loads(link.read_text()) | change))
    with pytest.raises(ModelError, match=r"neural\.json: is damaged"):
        Model(base)
    succeed("attach", base, neural)
    assert translated(base, "a") == "Q"


def test_the_memory_budget_allows_for_it(base, neural, tmp_path):
    project, options = make_project(tmp_path / "project", base), DecodeOptions(memory=120 << 20)
    succeed("attach", project, neural)
    Model(base, options).close()
    with pytest.raises(ModelError, match="cannot run in 120M"):
        Model(project, options)


@pytest.mark.parametrize("more", [(), ("folder", "--remove"), ("--remove", "--prefix", "a")])
def test_wrong_usage(base, more):
    assert call_hiero("attach", base, *more).returncode == 2


def test_a_model_without_one_imports_no_neural_library(base):
    code = "import sys, hiero; hiero.Model(sys.argv[1]).translate('a'); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code, base], capture_output=True, check=True)
    assert not {b"ctranslate2", b"sentencepiece", b"tokenizers"} & set(done.stdout.split())


def test_a_project_trusts_it_less_than_its_base_does(base, neural, tmp_path):
    succeed("attach", base, neural)
    with Model(base) as plain, Model(make_project(tmp_path / "project", base)) as project:
        assert (
            0 < project.project.weights["neural_words"] < plain.project.weights["neural_words"] / 2
        )
