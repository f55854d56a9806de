"""What all commands share."""

import os
import subprocess
from importlib.metadata import version

import click
import pytest
from click.testing import CliRunner
from commands import HIERO, PATIENCE
from training import PETS, stored_pairs, write_files

from hiero.errors import InputError
from hiero.tools.cli import Commands, main


def test_version(run_hiero):
    assert run_hiero("--version").stdout == f"hiero, version {version('hiero-mt')}\n"


@pytest.mark.parametrize("name", main.list_commands(None))
def test_every_command_and_option_has_help(name):
    command = main.get_command(click.Context(main), name)
    assert command.help
    assert [p.name for p in command.params if isinstance(p, click.Option) and not p.help] == []


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (InputError("a\nb: bad"), 1, "Error: a\\nb: bad\n"),
        (FileNotFoundError(2, "No such file", "f"), 1, "Error: f: No such file\n"),
        (MemoryError(), 1, "Error: out of memory\n"),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_a_failure_is_one_line(monkeypatch, error, status, message):
    @click.command()
    def failing():
        raise error

    monkeypatch.setattr(Commands, "get_command", lambda *args: failing)
    result = CliRunner().invoke(main, ["any"])
    assert (result.exit_code, result.stderr) == (status, message)


def test_arguments_and_output_are_utf8_in_an_ascii_locale(run_hiero, tmp_path):
    ascii_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = run_hiero("example", "猫", cwd=tmp_path, env=os.environ | ascii_locale)
    assert done.stderr.startswith("Copied to 猫: ")


def test_shell_completion(run_hiero):
    request = {"_HIERO_COMPLETE": "bash_complete", "COMP_CWORD": "3"}
    done = run_hiero(env=os.environ | request | {"COMP_WORDS": "hiero serve m --allow-u"})
    assert done.stdout == "plain,--allow-updates\n"


def run_with_no_reader(*args, streams=("stdout",)):
    """Runs `hiero` with these streams on a pipe that has no reader, as after `| head` has ended."""
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        ends = {"stderr": subprocess.PIPE} | dict.fromkeys(streams, pipe)
        return subprocess.run([HIERO, *map(str, args)], input=b"gato\n", timeout=PATIENCE, **ends)


@pytest.mark.parametrize("name", ["--help", "export", "translate"])
def test_unwanted_output_ends_a_command_quietly(model_path, name):
    done = run_with_no_reader(name, model_path)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_job_goes_on_when_nobody_reads_its_messages(tmp_path):
    files = write_files(tmp_path, *PETS, "0-0 1-1\n" * 3)
    done = run_with_no_reader(
        *("train", tmp_path / "model", "--source", files.source, "--target", *files.targets),
        *("--alignments", *files.alignments),
        streams=("stdout", "stderr"),
    )
    assert (done.returncode, len(stored_pairs(tmp_path / "model"))) == (0, 3)
