"""Never rebuild `format-3`: every later release must open it.

It is an untuned raw-text model of the first 60 pairs of the model-written example corpus, with
tiers, lessons, a learned term, a glossary entry and a ban.
"""

import shutil
from pathlib import Path

import pytest
from commands import call_hiero

from hiero import Model

TRANSLATIONS = {
    "El matou duerme.": "The  tomcat sleeps!",
    "Mi vecino compra el coche.": "My neighbour buys the automobile.",
    "Tiene <b>{n}</b> gatos.": "It has <b>{n}</b> cats.",
    "El gato duerme en el parque.": "The cat sleeps in the green.",
}


@pytest.fixture
def path(tmp_path):
    return shutil.copytree(Path(__file__).with_name("format-3"), tmp_path / "model")


def test_it_opens_whole_and_translates(path):
    assert call_hiero("check", path).stdout == "ok: 10,842 rules from 63 pairs\n"
    with Model(path) as model:
        assert {"taught_pairs": 3, "terms": 1, "banned_rules": 1}.items() <= model.stats().items()
        assert {source: model.translate(source).text for source in TRANSLATIONS} == TRANSLATIONS


def test_its_lessons_can_be_forgotten(path):
    with Model(path) as model:
        model.forget("Tiene <b>%d</b> gatos.", "It has <b>%d</b> cats.")
        model.forget("El hombre compra el coche.", "The man buys the automobile.")
        assert model.translate("Mi vecino compra el coche.").text == "My neighbour buys the car."
    assert call_hiero("check", path).returncode == 0
