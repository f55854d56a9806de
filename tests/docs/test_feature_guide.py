"""The page on adding a feature is true: its steps are followed in a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from hiero import _native

ROOT = Path(__file__).parents[2]
GUIDE = ROOT / "docs/internals/adding-a-feature.md"
INSIDE_THE_PACKAGE = ("store", "daemon", "migrations", "tools")
HIERO = "from hiero.tools.cli import main; main()"


def section(title):
    return re.search(rf"(?ms)^## {title}$(.*?)(^## |\Z)", GUIDE.read_text(encoding="utf-8"))[1]


@pytest.fixture
def follow(tmp_path):
    """`follow(title)` takes a section's steps, and returns a function that runs the new Python."""
    ignored = shutil.ignore_patterns("native", "__pycache__")
    package = shutil.copytree(ROOT / "hiero", tmp_path / "copy/hiero", ignore=ignored)
    for name in INSIDE_THE_PACKAGE:
        shutil.copytree(ROOT / name, package / name, ignore=ignored)
    shutil.copy(_native.__file__, package)

    def python(code, *arguments, stdin=""):
        # Without the site module, an editable install cannot redirect imports to the checkout.
        path = os.pathsep.join([str(package.parent), *sys.path])
        done = subprocess.run(
            [sys.executable, "-S", "-c", code, *map(str, arguments)],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"PYTHONPATH": path},
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def take_steps(title):
        text = section(title)
        [(example, destination)] = re.findall(r"\[the example\]\((.+?)\) to `(.+?)`", text)
        shutil.copy(GUIDE.parent / example, package.parent / destination)
        [diff] = re.findall(r"(?s)```diff\n(.*?)```", text)
        hunks = re.findall(r"(?m)^--- (.+)\n((?:(?!--- ).*\n)+)", diff)
        assert 1 <= len({name for name, _ in hunks}) <= 2
        for name, hunk in hunks:
            lines = hunk.splitlines(keepends=True)
            old, new = ("".join(one[1:] for one in lines if one[0] != other) for other in "+-")
            source = (package.parent / name).read_text(encoding="utf-8")
            if new in source:  # A reader has already taken this step in the checkout.
                continue
            assert source.count(old) == 1, f"{name} does not have {old!r} exactly once"
            (package.parent / name).write_text(source.replace(old, new), encoding="utf-8")
        return python

    return take_steps


def test_a_new_option_reaches_python_json_and_the_command_line(follow, example_model):
    python, sentence = follow("A request option"), "el gato negro duerme en el parque ."
    usual = python(HIERO, "translate", example_model, stdin=sentence).split()
    limit = len(usual) - 1
    short = python(HIERO, "translate", example_model, "--max-words", limit, stdin=sentence).strip()
    assert 0 < len(short.split()) <= limit

    requests = [{"text": sentence, "max_words": value} for value in (limit, "few")]
    lines = "\n".join(map(json.dumps, requests))
    replies = python(HIERO, "translate", example_model, "--format", "jsonl", stdin=lines)
    good, bad = map(json.loads, replies.splitlines())
    assert good["text"] == short
    assert bad["error"]["message"] == '"max_words" must be a whole number'

    call = f"hiero.Model({str(example_model)!r}).translate({sentence!r}, max_words={limit})"
    assert python(f"import hiero; print({call}.text)").strip() == short


def test_a_new_scorer_is_learned_weighed_and_used(follow, short_model, example, tmp_path):
    python, model = follow("A scorer"), shutil.copytree(short_model, tmp_path / "model")
    dev = "--source", example.dev_source, "--target", example.dev_target
    python(HIERO, "tune", model, *dev, "--rounds", 1)
    python(HIERO, "shrink", model, tmp_path / "small", "--size", "100M")
    request = json.dumps({"text": "el gato duerme .", "nbest": 1})
    for path in (model, tmp_path / "small"):
        assert json.loads(python(HIERO, "info", path, "--json"))["weights"]["length_ratio"] != 0
        reply = json.loads(python(HIERO, "translate", path, "--format", "jsonl", stdin=request))
        assert reply["nbest"][0]["features"]["length_ratio"] > 0


def test_a_new_format_is_read_and_filled(follow, tmp_path):
    python, words = follow("A file format"), tmp_path / "app.words"
    words.write_text("a = gato => cat\nb = perro => dog\nc = perro =>\n", encoding="utf-8")
    python(HIERO, "train", tmp_path / "model", "--corpus", words)
    python(HIERO, "pretranslate", tmp_path / "model", words, "--output", tmp_path / "new.words")
    filled = (tmp_path / "new.words").read_text(encoding="utf-8")
    assert filled == "a = gato => cat\nb = perro => dog\nc = perro => ? dog\n"


def test_the_feature_functions_are_those_that_the_native_tests_run():
    rows = re.findall(r"\]\((\S+\.cpp)\) \| `X\((\w+), (\w+)\)`", section("A feature function"))
    assert len(rows) == 2
    for path, kind, factory in rows:
        assert (GUIDE.parent / path).resolve().parent == ROOT / "tests/native"
        assert f"std::unique_ptr<{kind}> {factory}()" in (GUIDE.parent / path).read_text()
