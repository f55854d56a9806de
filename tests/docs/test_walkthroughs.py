"""The commands in the README and the tutorial work, and print what the pages say."""

import os
import re
import shutil
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
from commands import HIERO, PATIENCE

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```sh\n(.*?)^```\n(?:\n?```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)
"""A shell block, and the output that the page shows after it, if any."""
INSTALLING = re.compile(r"^(make|pip|git|cd|\.|source) .*\n", re.MULTILINE)
"""Lines that install hiero, which the test leaves out."""


def run_block(script, folder):
    path = f"{Path(HIERO).parent}{os.pathsep}{os.environ['PATH']}"
    with subprocess.Popen(
        ["bash", "-e", "-o", "pipefail", "-c", script],
        cwd=folder,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        start_new_session=True,
    ) as shell:
        try:
            output, _ = shell.communicate(timeout=PATIENCE)
        finally:
            with suppress(ProcessLookupError):  # A failed block may leave its server running.
                os.killpg(shell.pid, signal.SIGKILL)
    assert shell.returncode == 0, script
    return output


@pytest.mark.parametrize("page", ["README.md", "docs/guide/tutorial.md"])
def test_commands_run_in_order(page, tmp_path):
    blocks = BLOCK.findall((ROOT / page).read_text(encoding="utf-8"))
    assert any(shown for _, shown in blocks)
    for script, shown in blocks:
        if "| nc " in script and not shutil.which("nc"):
            continue
        output = run_block(INSTALLING.sub("", script), tmp_path)
        assert not shown or output == shown
