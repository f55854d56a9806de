"""Each token of a translation has a span in the request's text and a span in the reply's."""

import shutil
from pathlib import Path

import pytest
from grammars import model_of_rules, rule
from tree_models import tree_model, tree_pair

from hiero import Model

STORED_MODELS = Path(__file__).parents[2] / "stored_models"


def slices(model, text, **options):
    """For each token, the text of its source span and the text of its target span."""
    found = model.translate(text, explain=True, **options)
    assert len(found.explanation.spans) == len(found.explanation.tokens)
    return [
        (source and text[slice(*source)], target and found.text[slice(*target)])
        for source, target in found.explanation.spans
    ]


@pytest.fixture(params=["format-2", "format-3"])
def model(request, tmp_path):
    with Model(shutil.copytree(STORED_MODELS / request.param, tmp_path / "model")) as opened:
        yield opened


def test_sentences_and_icu_branches(model):
    text = "  <p>Zoe ve %s.</p> <p>7</p> Ivo {n, plural, one {Uxue} other {<b>Xoel</b> 12}} Eloy."
    found = slices(model, text, nbest=3)
    for word in ("Zoe", "%s", "7", "Ivo", "Uxue", "Xoel", "12", "Eloy"):
        assert (word, word) in found
    assert any(all(side and side.startswith("{n, plural") for side in pair) for pair in found)


def test_spans_count_moses_markup_in_raw_text(model):
    text = '<zone> Zoe <wall/> <n translation="puss">gato</n></zone> Ivo %s'
    assert sorted(slices(model, text, xml_input="exclusive")) == [
        *(("%s", "%s"), ("Ivo", "Ivo"), ("Zoe", "Zoe"), ("gato", "puss"))
    ]


def test_what_comes_back_as_taught_has_no_spans(model):
    model.learn("Zoe ve.", "Zoe looks.")
    assert slices(model, "Zoe ve.") == [(None, None)] * 3
    assert slices(model, "Zoe ve. Ivo") == [(None, None)] * 3 + [("Ivo", "Ivo")]
    assert slices(model, " ") == []


def test_tokenised_text(tmp_path):
    rules = [rule("a", "uu"), rule("b", "v")]
    with Model(model_of_rules(tmp_path / "model", rules, {"distortion": -1.0})) as model:
        found = model.translate(" ba  ba\tzz", explain=True).explanation
        assert found.spans == (((1, 3), (0, 2)), ((5, 7), (3, 5)), ((8, 10), (6, 8)))
        text = '<zone>zz</zone><wall/>n <n translation="y">b</n>'
        assert slices(model, text, xml_input="exclusive") == [("zz", "zz"), ("n", "n"), ("b", "y")]


def test_tree_input_has_only_target_spans(tmp_path):
    tree = "(S (A a) (B b))"
    with tree_model(tmp_path / "model", [tree_pair(tree, "yy x", [(0, 1), (1, 0)])]) as model:
        assert slices(model, tree) == [(None, "yy"), (None, "x")]
