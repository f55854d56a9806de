"""A program written against a release keeps working. Additions pass; removals and renames fail.

Each JSON file is what tests/support/interface.py printed under that release. Never edit one.
"""

import ast
import json
from pathlib import Path

import interface
import pytest

import hiero.daemon

RELEASED = {
    f"{path.stem}: {name}": (name, part)
    for path in sorted(Path(__file__).parent.glob("*.json"))
    for name, part in json.loads(path.read_text(encoding="utf-8")).items()
}
IMPROVED = {"--method defaults to mira": "--method defaults to risk"}
"""Released defaults, and the better ones that replace them. docs/guide/upgrading.md names each."""


@pytest.fixture(scope="module")
def today():
    return interface.describe()


def test_the_releases_are_found():
    assert "0.1.0: hiero translate" in RELEASED
    assert "0.2.0: HTTP POST /translate" in RELEASED


def test_nothing_is_gone_and_nothing_more_is_required(today):
    breaks = []
    for label, (name, released) in RELEASED.items():
        if name not in today:
            breaks.append(f"{label} is gone")
            continue
        offers, needs = today[name]["offers"], today[name]["needs"]
        promised = (IMPROVED.get(one, one) for one in released["offers"])
        breaks += [f"{label} has lost {one!r}" for one in promised if one not in offers]
        breaks += [f"{label} now needs {one!r}" for one in needs if one not in released["needs"]]
    assert not breaks, "\n".join(breaks)


def is_error(node):
    """Whether a node of the syntax tree builds an error reply."""
    return ast.unparse(node).startswith(("RequestError(", "{'code':"))


def test_the_codes_of_failures_that_no_request_causes_keep_their_spelling():
    """The daemon's own tests cause these failures, but a rename could change those tests too."""
    sources = Path(hiero.daemon.__file__).parent.rglob("*.py")
    nodes = (node for path in sources for node in ast.walk(ast.parse(path.read_bytes())))
    # `timeout` also names an option, so a string counts only where an error is made.
    errors = (node for node in nodes if isinstance(node, ast.Call | ast.Dict) and is_error(node))
    spelled = {
        one.value for error in errors for one in ast.walk(error) if type(one) is ast.Constant
    }
    assert {"forbidden", "busy", "timeout", "worker_died", "internal"} <= spelled
