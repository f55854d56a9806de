"""From a translation memory to a model that takes and gives ordinary text."""

import json
import re
import shutil

import pytest
from bitexts import WRITERS
from commands import call_hiero

from hiero import Model
from hiero.corpus.parallel import read_parallel

SPANISH_TO_ENGLISH = ("--source-lang", "es", "--target-lang", "en")


def as_prose(line):
    line = re.sub(r" (?=[.,?!]|'s)|(?<=¿) ", "", line)
    return re.sub(r"\w", lambda letter: letter[0].upper(), line, count=1)


def prose_pairs(source, target):
    return [(as_prose(a), as_prose(b)) for a, b in read_parallel([source, target])]


@pytest.fixture(scope="module")
def trained(tmp_path_factory, example, run_hiero):
    folder = tmp_path_factory.mktemp("prose")
    pairs = prose_pairs(example.source, example.target)
    (folder / "my memory.tmx").write_text(WRITERS["tmx"](pairs), encoding="utf-16")
    done = run_hiero("train", "model", "--corpus", "my memory.tmx", *SPANISH_TO_ENGLISH, cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder / "model"


@pytest.fixture
def folder(trained, tmp_path):
    return shutil.copytree(trained, tmp_path / "model")


@pytest.fixture
def model(folder):
    with Model(folder) as opened:
        yield opened


def test_sentences_are_split_translated_and_joined(trained, run_hiero):
    text = "Mi hermana compra una bicicleta roja. ¿Dónde está el sombrero de tu profesora?\n\n"
    done = run_hiero("translate", trained, stdin=text)
    assert done.stdout == "My sister buys a red bicycle. Where is your teacher's hat?\n\n"


@pytest.mark.parametrize(
    "item", ["https://example.org/a?b=1&c=2", "ana@example.org", "1.000,50", "%1$d", "{name}"]
)
def test_what_is_no_word_comes_through_whole(model, item):
    assert model.translate(f"Mi hermana compra {item}.").text == f"My sister buys {item}."


def test_no_entity_is_added_or_resolved(model):
    assert sorted(model.translate("l'eau & <b> | &amp;").text.split(" ")) == sorted(
        ["l'eau", "&", "<b>", "|", "&amp;"]
    )


def test_a_taught_pair_comes_back_character_for_character(model):
    source, target = "¡Un  capibara! Mide 1,3 m.", 'a "CapyBara" !  It\'s 1.3\u00a0m ( long )…'
    before = model.translate(source).text
    model.learn(source, target)
    assert model.translate(source).text == target
    model.forget(source, target)
    assert model.translate(source).text == before


def test_a_taught_word_serves_other_sentences(model):
    model.learn("Mi hermana compra un capibara.", "My sister buys a capybara.")
    assert model.translate("El capibara duerme.").text == "The capybara sleeps."


def test_glossary_and_terms(model, folder):
    sentence = "El gato duerme en el parque."
    done = call_hiero("glossary", folder, "Parque", "St. Mary's Green")
    assert done.returncode == 0, done.stderr
    assert model.translate(sentence).text == "The cat sleeps in the St. Mary's Green."
    with_terms = model.translate(sentence, terms={"el gato": "the tomcat", "parque": "yard"})
    assert with_terms.text == "The tomcat sleeps in the yard."


def test_an_update_is_removed_from_any_kind_of_file(model, folder, tmp_path):
    pairs = [("Mi hermana compra un capibara.", "My sister buys a capybara.")]
    for kind, flags, noun in (("po", (), "capybara"), ("csv", ("--remove",), "capibara")):
        path = tmp_path / f"pairs.{kind}"
        path.write_text(WRITERS[kind](pairs), encoding="utf-8")
        done = call_hiero("update", folder, "--corpus", path, *flags)
        assert done.returncode == 0, done.stderr
        assert noun in model.translate("El capibara duerme.").text


def test_tuning_and_scoring_read_one_file(model, folder, tmp_path, example, run_hiero):
    pairs = prose_pairs(example.dev_source, example.dev_target)[:20]
    dev = tmp_path / "dev.xlf"
    dev.write_text(WRITERS["xlf"](pairs), encoding="utf-8")
    done = call_hiero("tune", folder, "--corpus", dev, "--rounds", 1)
    assert done.returncode == 0, done.stderr
    output = "".join(model.translate(source).text + "\n" for source, _ in pairs)
    done = run_hiero("score", "-", "--reference", dev, "--json", stdin=output)
    assert json.loads(done.stdout)["bleu"]["score"] > 70


def test_explain(trained):
    sentence = "El gato <script>x</script> duerme."
    text = call_hiero("explain", trained, sentence).stdout
    assert re.search(r"cat +<- +gato", text) and re.search(r"\n  lm .*%", text)
    page = call_hiero("explain", trained, sentence, "--html").stdout
    assert "&lt;script&gt;" in page and "<script" not in page
    done = call_hiero("explain", trained, "gato " * 500)
    assert (done.returncode, done.stderr) == (
        1,
        "Error: the sentence is over 2,000 characters long\n",
    )


def test_japanese_in_both_directions(tmp_path, run_hiero):
    pytest.importorskip("fugashi")
    animals = {"猫": "cat", "犬": "dog", "鳥": "bird"}
    verbs = {"走る": "runs", "眠る": "sleeps", "食べる": "eats"}
    *pairs, unseen = [
        (f"{animal}が{verb}。", f"The {animals[animal]} {verbs[verb]}.")
        for animal in animals
        for verb in verbs
    ]
    table = tmp_path / "pairs.tsv"
    table.write_text(WRITERS["tsv"]([("ja", "en"), *pairs]), encoding="utf-8")
    for source, target, links, (line, wanted) in (
        ("ja", "en", "0-1 1-0 2-2 3-3", unseen),
        ("en", "ja", "0-1 1-0 2-2 3-3", unseen[::-1]),
    ):
        done = run_hiero(
            *("train", tmp_path / source, "--corpus", table, "--alignments", "-"),
            *("--source-lang", source, "--target-lang", target),
            stdin=f"{links}\n" * len(pairs),
        )
        assert done.returncode == 0, done.stderr
        with Model(tmp_path / source) as opened:
            assert opened.translate(line).text == wanted
