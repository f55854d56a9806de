import shutil

import polib
import pytest
from click.testing import CliRunner

from hiero.tools.benchmarks.quality.real_text import command


@pytest.mark.skipif(
    not all(map(shutil.which, ("msgfmt", "pofilter"))), reason="needs msgfmt and pofilter"
)
def test_faults_are_counted_for_the_model_and_for_the_translators(example_model, tmp_path):
    catalogue = polib.POFile()
    catalogue.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Language": "en"}
    catalogue.append(polib.POEntry(msgid="el gato\n", msgstr="the cat\n"))
    catalogue.append(polib.POEntry(msgid="-E %s :", msgstr="-e %d (", flags=["c-format"]))
    catalogue.save(str(tmp_path / "en.po"))
    done = CliRunner().invoke(command, [str(example_model), str(tmp_path / "en.po")])
    # A tokenised model loses the line break.
    for row in (
        "Fatal errors from msgfmt | 1 | 1",
        "pofilter newlines | 1 | 0",
        "pofilter printf | 0 | 1",
        "A short option changed | 0 | 1",
        "Messages with any fault | 1 | 1",
    ):
        assert f"| {row} |" in done.output
