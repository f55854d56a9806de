"""What works with only the libraries of requirements-light.txt."""

import os
import re
import tomllib
from pathlib import Path

import pytest
from commands import run_hiero
from serving import jsonl, parse_jsonl
from web import hosting

ROOT = Path(__file__).parents[2]
LIGHT = re.findall(r"(?m)^[^#\n].*", (ROOT / "requirements-light.txt").read_text())
ALL = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]


@pytest.fixture
def light(tmp_path):
    """An environment in which importing any other dependency fails."""
    for requirement in {*ALL} - {*LIGHT}:
        name = re.match(r"\w+", requirement)[0]
        (tmp_path / f"{name}.py").write_text(f"raise ModuleNotFoundError(name={name!r})")
    return os.environ | {"PYTHONPATH": str(tmp_path)}


def test_its_requirements_are_among_the_projects():
    assert {*LIGHT} < {*ALL}


def test_it_translates_and_learns(raw_path, light):
    requests = jsonl(
        {"op": "learn", "source": "El minino duerme.", "target": "The kitty sleeps."},
        {"op": "add_term", "source": "perro", "target": "hound"},
        {"text": "# El minino\n\nEl *perro* duerme", "format": "markdown"},
    )
    done = run_hiero("translate", raw_path, "--format", "jsonl", stdin=requests, env=light)
    assert parse_jsonl(done.stdout)[2]["text"] == "# The kitty\n\nThe *hound* sleeps"


def test_it_serves_http(raw_path, light):
    with hosting(raw_path, "--allow-updates", env=light) as site:
        assert (
            site.post("/suggest", q="Un minino.", s="A kitty.", source="es", target="en").status
            == 200
        )
        assert (site.translate("Un minino."), site.get("/").status) == ("A kitty.", 200)


def test_a_command_that_needs_more_says_what(raw_path, light, example):
    done = run_hiero(
        "tune", raw_path, "--source", example.unseen, "--target", example.unseen, env=light
    )
    assert done.returncode == 1
    assert re.fullmatch(r"Error: this needs \w+, which is not installed; .*\n", done.stderr)
