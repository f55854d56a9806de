"""Never rebuild `format-5`: every later release must open it.

It is a project over `format-4`, with a set that has lost a pair, two contexts, a term and a ban.
"""

import shutil
from pathlib import Path

import pytest
from projects import log, succeed, translated


@pytest.fixture
def path(tmp_path):
    for name in ("format-4", "format-5"):
        shutil.copytree(Path(__file__).with_name(name), tmp_path / name)
    return tmp_path / "format-5"


def test_it_opens_whole_and_translates(path):
    assert succeed("check", path).stderr == ""
    assert (
        translated(path, "El capibara duerme en la casa.") == "The capybara sleeps in the cottage."
    )
    assert translated(path, "Abierto", context="door") == "Ajar"
    assert translated(path, "El matou duerme.") == "The  tomcat sleeps!"
    assert succeed("ban", path).stdout == "perro ||| dog\n"


def test_its_changes_can_be_reverted(path):
    assert [one["action"] for one in log(path)] == ["train", "update", "update", "glossary", "ban"]
    for number in (2, 4, 5):
        succeed("revert", path, number)
    assert translated(path, "El zorro duerme en la casa.") == "The fox sleeps in the house."
    assert "lynx" not in translated(path, "lince")
    succeed("check", path)
