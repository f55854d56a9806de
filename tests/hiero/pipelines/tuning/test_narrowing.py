"""The limits that tuning stores, and how the search takes them up."""

import pytest
from grammars import pair, trained_model
from projects import make_project, succeed, translated

from hiero import DecodeOptions, Model, ModelError
from hiero.pipelines.tuning.narrowing import FEWEST_SENTENCES, narrowest
from hiero.search.limits import FULL_SEARCH, SearchLimits


@pytest.mark.parametrize(
    ("without_gaps", "by_beam", "expected"),
    [
        (0.0, {}, SearchLimits(4, inner_gaps=False)),
        (0.5, {9: 0.2}, SearchLimits(14)),
        (0.05, {20: 0.08}, SearchLimits(30, inner_gaps=False)),
        (0.5, {20: 0.2}, FULL_SEARCH),
    ],
)
def test_the_search_narrows_until_the_first_loss(without_gaps, by_beam, expected):
    def measure(limits):
        return 30 - without_gaps * (not limits.inner_gaps) - by_beam.get(limits.beam, 0)

    assert narrowest(measure, 30, 0.1) == (expected, measure(expected))


def test_a_narrower_beam_shrinks_in_proportion_and_a_wider_one_is_the_full_search():
    limits = SearchLimits(10, inner_gaps=False)
    assert [limits.at(asked).beam for asked in (1, 15, 30)] == [1, 5, 10]
    assert (limits.at(15).inner_gaps, limits.at(31)) == (False, SearchLimits(31))


@pytest.fixture
def model(tmp_path):
    """Only a rule with an inner gap translates n and p together."""
    pairs = [pair(f"n {verb} p", f"NOT {verb.upper()}", "0-0 1-1 2-0") for verb in "abcd"]
    return trained_model(tmp_path / "model", [*pairs, pair("e", "E", "0-0")] * 3)


def test_an_open_model_takes_up_the_limits(model):
    with Model(model) as opened, Model(model, DecodeOptions(beam=31)) as wide:
        assert opened.translate("n e e e p").text == "NOT E E E"
        SearchLimits(inner_gaps=False).save(model / "search.json")
        assert opened.translate("n e e e p").text != "NOT E E E"
        assert wide.translate("n e e e p").text == "NOT E E E"
        (model / "search.json").unlink()
        assert opened.translate("n e e e p").text == "NOT E E E"


def test_a_project_takes_its_bases_limits_only_with_its_weights(model, tmp_path):
    SearchLimits(inner_gaps=False).save(model / "search.json")
    project = make_project(tmp_path / "project", model)
    assert translated(project, "n e e e p") != "NOT E E E"
    (project / "weights.txt").write_bytes((model / "weights.txt").read_bytes())
    assert translated(project, "n e e e p") == "NOT E E E"


@pytest.mark.parametrize(
    ("source", "target", "count", "expected"),
    [
        ("e n a p e", "E NOT A E", FEWEST_SENTENCES, False),
        ("n e e e p", "NOT E E E", FEWEST_SENTENCES, True),
        ("e n a p e", "E NOT A E", FEWEST_SENTENCES - 1, None),
    ],
)
def test_tuning_keeps_what_the_dev_set_needs(model, tmp_path, source, target, count, expected):
    SearchLimits(1, inner_gaps=False).save(stored := model / "search.json")
    for name, line in (("source", source), ("target", target)):
        (tmp_path / name).write_text(f"{line}\n" * count)
    files = "--source", tmp_path / "source", "--target", tmp_path / "target"
    succeed("tune", model, *files, "--rounds", "0", "--max-loss", "0", "--workers", "1")
    assert (SearchLimits.load(stored).inner_gaps if stored.exists() else None) == expected
    assert translated(model, source) == target


@pytest.mark.parametrize("text", ["", "[]", '{"beam": 0}', '{"beam": 2.5}', '{"width": 3}'])
def test_a_damaged_file_is_named(model, text):
    (model / "search.json").write_text(text)
    with pytest.raises(ModelError, match=r"search\.json: is damaged"):
        translated(model, "e")
