"""A translation's confidence: its default, its fit to a dev set, and its file."""

import json
from dataclasses import replace
from statistics import mean

import pytest
from commands import call_hiero, run_hiero
from sacrebleu.metrics.chrf import CHRF
from synthetic import negating

from hiero import Model
from hiero.corpus.inputs import CorpusFiles
from hiero.documents.reading import read_pairs
from hiero.errors import InputError, ModelError
from hiero.pipelines.tuning.confidence import fit_estimator
from hiero.pipelines.tuning.loop import TuneOptions, tune
from hiero.resources import Resources
from hiero.translation.confidence import DEFAULT_COEFFICIENTS, OF_A_COPY, OF_A_VARIANT

KNOWN, HALF_KNOWN = "el gato negro duerme en el parque .", "el zzz negro qqq en el xxx ."


@pytest.fixture
def model(model_path):
    with Model(model_path) as opened:
        yield opened


@pytest.fixture(scope="module")
def dev(example):
    return list(read_pairs(CorpusFiles(example.dev_source, (example.dev_target,))))


def fit(path, pairs):
    tune(path, pairs, TuneOptions(rounds=0, context=False), Resources(), lambda _: None)


def test_the_default_ranks_by_how_much_the_model_knows(model):
    known, half, none = (model.translate(text).confidence for text in (KNOWN, HALF_KNOWN, "z q x"))
    assert 1 > known > 0.6 > half > none > 0


def test_only_a_taught_text_is_certain(model):
    model.learn(HALF_KNOWN, "the black zebra rests .")
    found = model.translate(HALF_KNOWN)
    assert (found.confidence, found.warnings) == (1, ())
    assert model.translate(HALF_KNOWN.replace("negro", "blanco")).confidence < 1


def test_an_adapted_lesson_and_a_copied_name_are_not_certain(tmp_path):
    with Model(negating.trained(tmp_path)) as model:
        model.learn("Close 3 files", "3 Dateien schließen")
        texts = "Close 3 files", "Close 7 files", "Re_vertq", "%s: 12"
        found = [model.translate(text) for text in texts]
    assert [one.text for one in found[1:]] == ["7 Dateien schließen", "Re_vertq", "%s: 12"]
    assert [one.confidence for one in found] == [1, OF_A_VARIANT, OF_A_COPY, 1]


def test_lessons_that_agree_raise_confidence(model):
    before = model.translate(KNOWN)
    model.learn(f"hoy {KNOWN}", f"today {before.text}")
    after = model.translate(KNOWN)
    assert after.text == before.text and after.confidence > before.confidence


@pytest.mark.parametrize(
    ("chrf", "has_lessons", "beside_lessons"), [(0.8, 0, 0.4), (0.2, 0, 0.2), (0.8, 1, 0.8)]
)
def test_a_rise_needs_evidence_beside_lessons_but_a_fall_needs_none(
    chrf, has_lessons, beside_lessons
):
    plain = dict.fromkeys(DEFAULT_COEFFICIENTS, 0.0) | {"bias": 1.0}
    fitted = fit_estimator([(plain | {"has_lessons": has_lessons}, chrf)] * 1000)
    assert fitted.confidence(plain | {"has_lessons": has_lessons}) == pytest.approx(chrf, abs=0.02)
    assert fitted.confidence(plain | {"has_lessons": 1}) == pytest.approx(beside_lessons, abs=0.02)


def test_a_term_makes_an_unknown_word_known(model):
    text = "el zzz duerme ."
    plain, told = model.translate(text), model.translate(text, terms={"zzz": "cat"})
    assert [one.code for one in plain.warnings] == ["unknown"]
    assert told.warnings == () and told.confidence > plain.confidence


def test_asking_for_more_changes_neither_confidence_nor_warnings(model):
    plain, full = model.translate(HALF_KNOWN), model.translate(HALF_KNOWN, nbest=20, explain=True)
    assert (plain.confidence, plain.warnings) == (full.confidence, full.warnings)


def test_a_word_with_equal_rivals_is_doubtful(tmp_path):
    names = "Akte", "Mappe", "Kartei", "Liste"
    pairs = [negating.pair("file", name, "0-0") for name in names]
    pairs += [negating.pair("page", "Seite", "0-0")]
    with Model(negating.trained(tmp_path, pairs * 3)) as model:
        unsure, sure = model.translate("page file"), model.translate("page")
    assert [(one.code, one.source) for one in unsure.warnings] == [("doubtful", (5, 9))]
    assert unsure.text[slice(*unsure.warnings[0].target)] in names
    assert sure.warnings == () and sure.confidence > unsure.confidence


def test_a_text_below_the_minimum_is_withheld_and_one_at_it_is_not(model):
    found = model.translate(HALF_KNOWN)
    assert model.translate(HALF_KNOWN, min_confidence=found.confidence) == found
    withheld = model.translate(HALF_KNOWN, min_confidence=found.confidence + 0.001)
    assert (withheld.text, withheld.withheld) == (HALF_KNOWN, True)
    assert {one.target for one in withheld.warnings} == {None}


@pytest.mark.parametrize("minimum", [-0.1, 1.1, float("nan")])
def test_a_minimum_is_from_zero_to_one(model, minimum):
    with pytest.raises(InputError, match="min_confidence"):
        model.translate(KNOWN, min_confidence=minimum)


@pytest.mark.parametrize("kept", [1.0, 0.4])
def test_tuning_fits_the_users_own_translator(model, model_path, dev, kept):
    """The translator agrees with the first part of each reference only. The model stays open."""
    pairs = [
        replace(pair, targets=(text[:cut] + "ж" * (len(text) - cut),))
        for pair in dev * 3
        for text in pair.targets
        for cut in [int(len(text) * kept)]
    ]
    fit(model_path, pairs)
    found = [model.translate(pair.source) for pair in pairs]
    scores = [
        CHRF().sentence_score(one.text, pair.targets).score / 100
        for one, pair in zip(found, pairs, strict=True)
    ]
    assert mean(one.confidence for one in found) == pytest.approx(mean(scores), abs=0.04)


def test_copies_keep_the_fit(model, model_path, dev, tmp_path):
    default = model.translate(KNOWN).confidence
    fit(model_path, [replace(pair, targets=("nothing like it",)) for pair in dev])
    assert call_hiero("backup", model_path, tmp_path / "backup").returncode == 0
    assert call_hiero("shrink", model_path, tmp_path / "small", "--size", "50M").returncode == 0
    for name in ("backup", "small"):
        with Model(tmp_path / name) as copy:
            assert copy.translate(KNOWN).confidence < default - 0.2


@pytest.mark.parametrize(
    "text",
    ["", "[]", "{}", "\ufffd", "[" * 100_000]
    + [json.dumps(DEFAULT_COEFFICIENTS | {"bias": bad}) for bad in (None, "x", 1e999, 1e200)],
    ids=lambda text: text[:20],
)
def test_a_damaged_file_is_named_and_tuning_replaces_it(model, model_path, dev, text):
    (model_path / "confidence.json").write_text(text, encoding="utf-8")
    with pytest.raises(ModelError, match=r"confidence\.json: is damaged"):
        model.translate(KNOWN)
    with pytest.raises(ModelError, match=r"confidence\.json: is damaged"):
        model.project.load_all()
    fit(model_path, dev[:3])
    assert 0 < model.translate(KNOWN).confidence < 1


def test_a_model_made_from_exported_rules_keeps_its_negations_and_is_as_sure(tmp_path):
    original = negating.trained(tmp_path)
    rules, copy = tmp_path / "rules", tmp_path / "copy"
    rules.write_text(run_hiero("export", original).stdout, encoding="utf-8")
    given = "--rules", rules, "--format", "moses", "--weights", original / "weights.txt"
    assert call_hiero("import", copy, *given).returncode == 0
    with Model(original) as one, Model(copy) as other:
        for text in ("the page is never empty", "close the list"):
            ours, theirs = one.translate(text), other.translate(text)
            assert theirs.text == ours.text
            assert theirs.confidence == pytest.approx(ours.confidence, abs=0.25)
