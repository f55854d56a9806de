from click.testing import CliRunner
from training import example_texts, write_files

from hiero.tools.benchmarks.__main__ import benchmarks


def test_each_system_has_a_row_for_each_language_model(tmp_path):
    files = write_files(tmp_path, *example_texts(12))
    pair = files.source, files.targets[0]
    arguments = ("--source", pair[0], "--target", pair[1], "--dev", *pair, "--test", *pair)
    command = ["left-to-right", *map(str, arguments), "--rounds", "1"]
    result = CliRunner().invoke(benchmarks, command, catch_exceptions=False)
    header, _, *lines = (line[2:-2].split(" | ") for line in result.stdout.splitlines())
    rows = [dict(zip(header, line, strict=True)) for line in lines]
    assert [(row["System"], row["LM order"], bool(row["p"])) for row in rows] == [
        ("Phrase, window 7", "3", False),
        ("Phrase, window 7", "5", False),
        ("Normalized-2", "3", True),
        ("Normalized-2", "5", True),
        ("Normalized-2 with orientations", "3", True),
        ("Normalized-2 with orientations", "5", True),
    ]
    assert all(float(row["BLEU"]) > 90 for row in rows)
    assert int(rows[0]["Rules"].replace(",", "")) < int(rows[2]["Rules"].replace(",", ""))
