import runpy
from pathlib import Path

violations = runpy.run_path(Path(__file__).parent.parent / ".ci/check_imports.py")["violations"]


def test_only_imports_that_point_the_wrong_way_are_reported(tmp_path):
    files = {
        "hiero/__init__.py": "from hiero.tools import cli",
        "hiero/lm/a.py": "def f():\n    from hiero import store\nfrom ..search import b",
        "store/a.py": "import sqlite3\nfrom ..daemon import stream\nfrom hiero.lm import a",
        "daemon/a.py": "import socket, hiero.store.model\nimport sqlalchemy.engine",
        "tools/a.py": "import click, hiero.daemon\nimport store",
    }
    for name, source in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(source)
    assert list(violations(tmp_path)) == [
        "hiero/lm/a.py:2: hiero/ may not import hiero.store",
        "store/a.py:2: store/ may not import hiero.daemon.stream",
        "daemon/a.py:2: daemon/ may not import sqlalchemy.engine",
        "tools/a.py:2: tools/ may not import store",
    ]
