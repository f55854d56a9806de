"""The search keeps negations and content words, and warns where it cannot."""

import random
import shutil

import pytest
from commands import call_hiero
from grammars import pair
from synthetic import negating

from hiero import Model
from hiero.corpus.inputs import TextPair
from hiero.grammar.defaults import MEANING_WEIGHTS
from hiero.pipelines.tuning.loop import TuneOptions, tune
from hiero.resources import Resources

UNCHECKED = dict.fromkeys(MEANING_WEIGHTS, 0.0)


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    return negating.trained(tmp_path_factory.mktemp("negating"))


@pytest.fixture
def path(trained, tmp_path):
    return shutil.copytree(trained, tmp_path / "model")


@pytest.fixture
def model(path):
    with Model(path) as opened:
        yield opened


def warned(found, text):
    """Each warning's code, source words and target words, less the weak spans."""
    return [
        (
            one.code,
            one.source and text[slice(*one.source)],
            one.target and found.text[slice(*one.target)],
        )
        for one in found.warnings
        if one.code != "doubtful"
    ]


def unchecked(model, text):
    return " ".join(
        model.project.search(text, 1, weights=model.project.weights | UNCHECKED).best.words
    )


@pytest.mark.parametrize(
    ("text", "turned", "kept"),
    [("the file is valid", "ungültig", "gültig"), ("close the list", "nicht", "schließen")],
)
def test_a_rule_that_would_turn_the_meaning_round_loses(model, text, turned, kept):
    assert turned in unchecked(model, text).split()
    found = model.translate(text)
    assert kept in found.text.split() and turned not in found.text.split()
    assert warned(found, text) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("the page is not valid", "die Seite ist ungültig"),
        ("the page failed", "die Seite konnte nicht"),
        ("the page is not ready", "die Seite ist nicht bereit"),
    ],
)
def test_a_negation_may_be_put_in_other_words(model, text, expected):
    found = model.translate(text)
    assert (found.text, warned(found, text)) == (expected, [])


def test_a_negator_without_a_rule_becomes_the_plain_one(model):
    text = "the page is never empty"
    found = model.translate(text)
    assert found.text == "die Seite ist nicht leer"
    assert warned(found, text) == [("unknown", "never", "nicht")]


def test_with_no_sound_way_the_search_takes_the_other_and_warns(model, path):
    assert call_hiero("ban", path, "valid", "gültig").returncode == 0
    found = model.translate("valid")
    assert (found.text, warned(found, "valid")) == ("ungültig", [("negation", "valid", "ungültig")])


def test_a_users_term_is_not_questioned(model):
    text = "the page is not ready"
    found = model.translate(text, terms={"not ready": "träge"})
    assert (found.text, warned(found, text)) == ("die Seite ist träge", [])


def test_a_lesson_lends_no_negation_to_another_sentence(model):
    model.learn(
        "do not open the page now", "die Seite nun nicht öffnen", alignment="2-4 3-0 4-1 5-2"
    )
    assert model.translate("open the page now").text == "die Seite nun öffnen"


@pytest.mark.parametrize("seed", range(5))
def test_no_tuned_weights_turn_a_sentence_round(model, seed):
    rng = random.Random(seed)
    held = {*MEANING_WEIGHTS, "unknown"}
    weights = {
        name: weight if name in held else weight * rng.uniform(0, 2)
        for name, weight in model.project.weights.items()
    }
    for _ in range(10):
        noun, state = rng.choice([*negating.NOUNS]), rng.choice([*negating.STATES, "valid"])
        for text in (f"the {noun} is {state}", f"the {noun} is not {state}", f"close the {noun}"):
            words = model.project.search(text, 1, weights=weights).best.words
            assert ("not" in text.split()) == bool({"nicht", "ungültig"}.intersection(words))


@pytest.fixture(scope="module")
def careless(tmp_path_factory):
    """One pair drops "clear", and one adds "sofort"."""
    pairs = [pair(f"the {noun}", f"die {name}", "0-0 1-1") for noun, name in negating.NOUNS.items()]
    pairs += [pair("clear", "leeren", "0-0"), pair("now", "sofort", "0-0")] * 5
    pairs += [
        pair("clear the cache", "die Ablage", "1-0 2-1"),
        pair("the log", "die Akte sofort", "0-0 1-1"),
    ]
    return negating.trained(tmp_path_factory.mktemp("careless"), pairs)


@pytest.mark.parametrize(
    ("text", "feature", "warning"),
    [
        ("clear the list", "dropped_words", ("dropped", "clear", None)),
        ("log", "added_words", ("added", None, "sofort")),
    ],
)
def test_a_content_word_without_a_counterpart_pays_and_is_warned_of(
    careless, tmp_path, text, feature, warning
):
    path = shutil.copytree(careless, tmp_path / "model")
    with Model(path) as model:
        found = model.translate(text)
        assert (found.features[feature], warned(found, text)) == (0, [])
        rewarding = model.project.weights | {feature: 30.0}
        (path / "weights.txt").write_text("".join(f"{n} {w}\n" for n, w in rewarding.items()))
        found = model.translate(text)
        assert (found.features[feature], warned(found, text)) == (1, [warning])


@pytest.mark.parametrize(
    "command", [("compact", "--full"), ("tune", "--no-context", "--rounds", 0)]
)
def test_a_model_without_negators_can_gain_them(model, path, trained, command):
    (path / "polarity.json").unlink()
    assert "ungültig" in model.translate("the file is valid").text
    dev = ("--source", trained.parent / "f", "--target", trained.parent / "e")
    assert call_hiero(command[0], path, *command[1:], *dev * (command[0] == "tune")).returncode == 0
    assert model.translate("the file is valid").text == "die Datei ist gültig"


def test_a_sentence_that_is_searched_in_pieces_has_its_warnings_in_place(model):
    text = "the page is ready , " * 50 + "the zebra is ready"
    assert warned(model.translate(text), text) == [("unknown", "zebra", "zebra")]


def test_tuning_never_makes_a_fault_of_meaning_cheaper(careless, tmp_path):
    """The dev set's translator drops a word, so that BLEU alone would reward dropping it."""
    path = shutil.copytree(careless, tmp_path / "model")
    nouns = negating.NOUNS.items()
    dev = [
        TextPair(f"the {noun} clear the cache", (f"die {name} die Ablage",)) for noun, name in nouns
    ]
    options = TuneOptions(rounds=2, context=False, method="mert")
    tune(path, dev, options, Resources(), lambda _: None)
    with Model(path) as model:
        assert all(model.project.weights[name] <= most for name, most in MEANING_WEIGHTS.items())


def test_the_lessons_language_model_never_outweighs_the_one_that_it_is_mixed_with(model, path):
    (path / "weights.txt").write_text("lm 0.2\nwords 1\nlesson_lm 3\n")
    model.translate("the page")
    assert model.project.weights["lesson_lm"] == 0.2


def test_a_released_models_weights_gain_the_faults_at_their_own_scale(model, path):
    (path / "weights.txt").write_text("lm 0.4\nwords 1\n")
    model.translate("the page")
    assert model.project.weights["dropped_words"] == MEANING_WEIGHTS["dropped_words"] / 2
    assert model.project.weights["negations"] == MEANING_WEIGHTS["negations"]


@pytest.mark.parametrize(
    ("source", "target", "is_term"),
    [
        ("the list is ready", "die Liste ist fertig", True),
        ("the list is not ready", "die Liste ist nicht fertig", True),
        ("the list is not ready", "die Liste ist unfertig", False),
        ("the list is ready", "die Liste ist nicht unfertig", False),
    ],
)
def test_half_of_a_negation_never_becomes_a_term(model, source, target, is_term):
    model.learn(source, target)
    expected = target.split()[-1] if is_term else "bereit"
    with model.project.decoding() as decoder:
        assert bool(decoder.examples.terms(["ready"])) == is_term
    assert model.translate("the page is ready").text == f"die Seite ist {expected}"


def test_a_long_word_needs_a_source_however_seldom_it_has_one(tmp_path):
    pairs = [pair("type", "Compilerfehler Typ", "0-1")] * 30 + [pair("type", "Typ", "0-0")] * 20
    with Model(negating.trained(tmp_path, pairs)) as model:
        assert "Compilerfehler" in unchecked(model, "type")
        assert model.translate("type").text == "Typ"


@pytest.mark.parametrize(
    ("target", "warnings"),
    [("Notizliste", []), ("Notiz list", []), ("Notiz", [("dropped", "list", None)])],
)
def test_a_word_in_a_compound_or_a_copy_is_not_warned_of_as_dropped(tmp_path, target, warnings):
    pairs = [pair("list", "Liste", "0-0")] * 30 + [pair("memo list", target, "0-0")] * 2
    path = negating.trained(tmp_path, pairs)
    (path / "weights.txt").write_text("lm 1\ndropped_words 30\n")
    with Model(path) as model:
        found = model.translate("memo list")
    assert found.features["dropped_words"] == 1
    assert [one for one in warned(found, "memo list") if one[0] == "dropped"] == warnings
