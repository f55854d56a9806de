"""The check that C++ includes point one way passes our code, and fails each kind of fault."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CONFIG = '[tool.hiero.includes]\nroot = "src"\nlayers = ["top", "left | right", "core"]\n'
SOUND = {
    "top/main.cpp": ["left/a.hpp", "core/a.hpp"],
    "left/a.hpp": ["core/b.hpp"],
    "right/a.hpp": [],
    "core/a.hpp": [],
    "core/b.hpp": ["core/a.hpp"],
}


def check(pyproject):
    """Returns the check's exit status and its messages."""
    command = [sys.executable, ROOT / ".ci/check_includes.py", pyproject]
    done = subprocess.run(command, capture_output=True, text=True)
    return done.returncode, done.stderr


def write_project(folder, files):
    for name, headers in files.items():
        path = folder / "src" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("#include <map>\n" + "".join(f'#include "{one}"\n' for one in headers))
    (folder / "pyproject.toml").write_text(CONFIG)
    return folder / "pyproject.toml"


def test_our_includes_point_one_way():
    assert check(ROOT / "pyproject.toml") == (0, "")


def test_includes_of_the_same_folder_and_of_lower_layers_pass(tmp_path):
    assert check(write_project(tmp_path, SOUND)) == (0, "")


@pytest.mark.parametrize(
    ("file", "header", "message"),
    [
        ("core/a.hpp", "right/a.hpp", "core/a.hpp includes right/a.hpp, which is not in a lower"),
        ("left/a.hpp", "right/a.hpp", "left/a.hpp includes right/a.hpp, which is not in a lower"),
        ("core/a.hpp", "../right/a.hpp", "which is not a file's path from the root"),
        ("core/a.hpp", "core/b.hpp", "files include each other: core/"),
        ("new/a.hpp", "core/a.hpp", "new is in no layer"),
    ],
)
def test_a_wrong_include_fails(tmp_path, file, header, message):
    status, messages = check(write_project(tmp_path, SOUND | {file: [header]}))
    assert status == 1 and message in messages


def test_a_layer_without_files_fails(tmp_path):
    files = {name: headers for name, headers in SOUND.items() if name != "right/a.hpp"}
    assert check(write_project(tmp_path, files)) == (1, "right is in a layer, but has no files\n")
