"""Never rebuild `format-4`: every later release must open it.

It is an untuned raw-text model of the first 60 pairs of the model-written example corpus, with
checksums, two lessons that differ in a number, a learned term, a glossary entry and a ban.
"""

import shutil
from pathlib import Path

import pytest
from commands import call_hiero

from hiero import Model

TRANSLATIONS = {
    "El matou duerme.": "The  tomcat sleeps!",
    "Mi vecino compra el coche.": "My neighbour buys the automobile.",
    "Llama al 111.": "Call 111 or 6.",
    "El perro duerme en el parque.": "The dog sleeps in the green.",
}


@pytest.fixture
def path(tmp_path):
    return shutil.copytree(Path(__file__).with_name("format-4"), tmp_path / "model")


def test_its_checksums_hold_and_it_translates(path):
    done = call_hiero("check", path)
    assert (done.returncode, done.stderr) == (0, "")
    with Model(path) as model:
        assert {source: model.translate(source).text for source in TRANSLATIONS} == TRANSLATIONS


def test_its_lessons_are_named_by_their_text(path):
    with Model(path) as model:
        model.forget("Llama al 111.", "Call 111 or 5.")
        assert model.translate("Llama al 111.").text == "Call 111 or 6."
    assert call_hiero("check", path).returncode == 0


def test_its_migration_hides_no_damage(path):
    grammar = path / "grammar.sqlite"
    grammar.write_bytes(grammar.read_bytes().replace(b"tomcat sleeps!", b"tomcat sleets!"))
    assert "does not match its checksum" in call_hiero("glossary", path, "zorro", "fox").stderr
