"""The guide's examples are the ones that the native tests compile and run."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_examples_are_the_files_that_are_tested():
    guide = (ROOT / "docs/internals/adding-a-feature.md").read_text(encoding="utf-8")
    files = [ROOT / "tests/native" / name for name in ("growth.cpp", "repeats.cpp")]
    assert re.findall(r"```cpp\n(.*?)```", guide, re.DOTALL) == [f.read_text() for f in files]
