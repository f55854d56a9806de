"""A folder that grows too full no longer shows the design, and should be split by job."""

from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
MOST_FILES = 18


def test_no_folder_holds_too_many_python_files():
    tops = ("hiero", "store", "daemon", "migrations", "tools", "tests")
    counts = Counter(path.parent for top in tops for path in (ROOT / top).rglob("*.py"))
    assert {folder: count for folder, count in counts.items() if count > MOST_FILES} == {}
