"""What a correction does for other sentences."""

import random

import pytest
from commands import call_hiero
from grammars import model_of_rules, random_pair, rule, trained_model

from hiero import DecodeOptions, Model

WITH_A_CAR = ["mi hermana compra el coche .", "el coche es rojo .", "la mujer tiene un coche ."]
LESSON = "el hombre compra el coche .", "the man buys the automobile ."


@pytest.fixture
def model(model_path):
    with Model(model_path) as opened:
        yield opened


def texts(model):
    return [model.translate(line).text for line in WITH_A_CAR]


def test_one_correction_changes_a_term_until_it_is_forgotten(model):
    before = [model.translate(line, nbest=3) for line in WITH_A_CAR]
    assert all(" car" in one.text for one in before)
    model.learn(*LESSON)
    assert all(" automobile" in text and " car" not in text for text in texts(model))
    model.forget(*LESSON)
    assert [model.translate(line, nbest=3) for line in WITH_A_CAR] == before


def test_a_term_outlasts_other_lessons_and_ends_with_one_that_says_otherwise(model):
    model.learn(*LESSON)
    for number in range(6):
        model.learn(f"el coche {number} .", f"the automobile {number} .")
    assert all("automobile" in text for text in texts(model))
    model.learn("mi vecino tiene el coche .", "my neighbour has the vehicle .")
    assert all("vehicle" in text for text in texts(model))
    model.forget("mi vecino tiene el coche .", "my neighbour has the vehicle .")
    assert all("automobile" in text for text in texts(model))


def test_the_glossary_and_a_request_outrank_a_learned_term(model, model_path):
    model.learn(*LESSON)
    assert "van" in model.translate(WITH_A_CAR[0], terms={"coche": "van"}).text
    assert call_hiero("glossary", model_path, "coche", "jalopy").returncode == 0
    assert all("jalopy" in text for text in texts(model))


def test_an_update_is_only_counted(model, model_path, tmp_path):
    (corpus := tmp_path / "pair.txt").write_text(" ||| ".join(LESSON), encoding="utf-8")
    assert call_hiero("update", model_path, "--corpus", corpus).returncode == 0
    assert " car" in texts(model)[1]
    assert call_hiero("update", model_path, "--corpus", corpus, "--learn").returncode == 0
    assert "automobile" in texts(model)[1]


def test_a_sentence_differs_from_its_near_match_only_where_its_source_does(
    model, model_path, tmp_path
):
    pair = "aviso : el gato no cabe aquí ||| no room here for the cat , sorry"
    links = "0-7 2-4 3-5 4-0 5-1 6-2"
    (corpus := tmp_path / "pair.txt").write_text(f"{pair} ||| {links}", encoding="utf-8")
    assert call_hiero("update", model_path, "--corpus", corpus).returncode == 0
    found = model.translate("aviso : el perro no cabe aquí", explain=True)
    assert found.text == "no room here for the dog , sorry"
    nearest = found.explanation.nearest
    assert (nearest.source, nearest.target) == tuple(pair.split(" ||| "))
    assert nearest.similarity == pytest.approx(6 / 7)
    assert model.translate("nada parecido", explain=True).explanation.nearest is None


def test_a_lesson_tells_the_aligner_of_a_new_word(model):
    model.learn("capibara", "capybara")
    model.learn("capibara carpincho", "waterhog capybara")
    assert model.translate("carpincho").text == "waterhog"


@pytest.mark.parametrize("origin", ["foreign", "exported"])
def test_an_imported_model_learns_phrases_and_terms(tmp_path, origin):
    words = {"le": "the", "un": "one", "chat": "feline", "dort": "sleeps", "mange": "eats"}
    rules = [rule(source, target, cost=-1.0) for source, target in words.items()]
    lessons = ("le matou dort", "the tomcat sleeps"), ("le chat dort", "the pussycat sleeps")
    with Model(model_of_rules(tmp_path / "model", rules, {"cost": 1}, origin=origin)) as model:
        before = model.translate("chat")
        for lesson in lessons:
            model.learn(*lesson)
        assert set(model.translate("un matou mange").text.split()) == {"one", "tomcat", "eats"}
        assert model.translate("chat").text == "pussycat"
        for lesson in lessons:
            model.forget(*lesson)
        assert (model.translate("chat"), model.translate("matou").text) == (before, "matou")


@pytest.mark.parametrize("grammar", ["hierarchical", "normalized-2", "phrase"])
def test_forgetting_any_run_of_lessons_gives_back_each_earlier_state(tmp_path, grammar):
    rng = random.Random(1)
    path = trained_model(tmp_path, [random_pair(rng) for _ in range(30)], grammar=grammar)
    sentences = [" ".join(random_pair(rng).source) for _ in range(4)]
    with Model(path, DecodeOptions(beam=12)) as model:
        history = []
        for pair in (random_pair(rng) for _ in range(15)):
            sides = " ".join(pair.source), " ".join(pair.target)
            history.append((sides, [model.translate(one, nbest=3) for one in sentences]))
            model.learn(*sides, alignment=" ".join(f"{i}-{j}" for i, j in pair.alignments[0]))
        assert len({str(state) for _, state in history}) > 5
        for sides, state in reversed(history):
            model.forget(*sides)
            assert [model.translate(one, nbest=3) for one in sentences] == state


def learn_file(model_path, tmp_path, pairs):
    (corpus := tmp_path / "pairs.txt").write_text(
        "".join(" ||| ".join(fields) + "\n" for fields in pairs), encoding="utf-8"
    )
    assert call_hiero("update", model_path, "--corpus", corpus, "--learn").returncode == 0


USUAL = [(f"el coche {number} .", f"the car {number} .") for number in range(3)]


@pytest.mark.parametrize(
    ("files", "term"),
    [
        ([[*USUAL, LESSON]], None),
        ([USUAL, [LESSON]], ("automobile",)),
        ([[USUAL[0], LESSON]], ("automobile",)),
        ([[*[(LESSON[0], "the man buys the car .")] * 3, LESSON]], ("automobile",)),
    ],
    ids=["one odd entry", "a later update", "a tie", "the same sentence"],
)
def test_only_its_own_update_can_outvote_a_term(model_path, tmp_path, files, term):
    for pairs in files:
        learn_file(model_path, tmp_path, pairs)
    with Model(model_path) as model, model.project.decoding() as decoder:
        assert decoder.examples.terms(["coche"]).get(("coche",)) == term


@pytest.mark.parametrize(("added", "term"), [(1, ("automobile",)), (4, None)])
def test_a_much_longer_translation_sets_no_term(model_path, tmp_path, added, term):
    learn_file(
        model_path, tmp_path, [("el coche", "the automobile" + " is the" * added, "0-0 1-1")]
    )
    with Model(model_path) as model, model.project.decoding() as decoder:
        assert decoder.examples.terms(["coche"]).get(("coche",)) == term
