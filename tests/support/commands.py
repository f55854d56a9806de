"""Running the `hiero` command as a user does."""

import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from hiero.tools.cli import main

HIERO = str(Path(sys.executable).with_name("hiero"))
"""The installed script. Unlike `python -m`, it keeps the working folder off the import path."""

PATIENCE = 300
"""Seconds after which a command is taken to hang."""


def run_hiero(
    *args: object, stdin: str | bytes = "", **options
) -> subprocess.CompletedProcess[str]:
    """Runs `hiero` to its end. Output is decoded as UTF-8, with its line ends left as they are."""
    done = subprocess.run(
        [HIERO, *map(str, args)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        timeout=PATIENCE,
        **options,
    )
    return subprocess.CompletedProcess(
        done.args, done.returncode, done.stdout.decode(), done.stderr.decode()
    )


def call_hiero(*args: object) -> subprocess.CompletedProcess[str]:
    """Runs `hiero` in this process, which is faster, for tests that are not about the process."""
    result = CliRunner().invoke(main, list(map(str, args)), catch_exceptions=False)
    return subprocess.CompletedProcess(
        args, result.exit_code, result.stdout_bytes.decode(), result.stderr_bytes.decode()
    )
