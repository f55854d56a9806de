from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from hiero.corpus.inputs import CorpusFiles
from hiero.tools.options.corpus import corpus_options


@click.command()
@corpus_options()
@corpus_options("dev-")
def command(files, dev_files):
    return files, dev_files


def test_the_dev_set_is_optional_and_shares_the_encoding():
    flags = ["--corpus", "a", "--encoding", "cp1252"]
    assert command.main(flags, standalone_mode=False) == (
        CorpusFiles(corpora=(Path("a"),), encoding="cp1252"),
        None,
    )
    flags += ["--dev-source", "f", "--dev-target", "e1", "--dev-target", "e2"]
    assert command.main(flags, standalone_mode=False)[1] == CorpusFiles(
        Path("f"), (Path("e1"), Path("e2")), encoding="cp1252"
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "Give --source and --target, or --corpus"),
        (["--source", "f"], "Give --source and --target"),
        (["--corpus", "a", "--target", "e"], "Give --source and --target"),
        (["--corpus", "a", "--dev-source", "f"], "Give --dev-source and --dev-target"),
        (["--corpus", "a", "--encoding", "klingon"], "not the name of a text encoding"),
        (["--corpus", "a", "--columns", "es"], "two different names or numbers"),
    ],
)
def test_wrong_usage(flags, message):
    result = CliRunner().invoke(command, flags)
    assert result.exit_code == 2 and message in result.stderr
