from click.testing import CliRunner
from projects import make_project, write_pairs

from hiero.tools.benchmarks.__main__ import benchmarks


def rows(*arguments):
    result = CliRunner().invoke(benchmarks, list(map(str, arguments)), catch_exceptions=False)
    return [line[2:-2].split(" | ") for line in result.stdout.splitlines()[2:]]


def test_projects_add_little_to_a_daemons_memory(tmp_path, example_model, example):
    project = make_project(tmp_path / "project", example_model)
    (tmp_path / "text").write_text("el gato duerme .\n" * 5)
    found = rows("sharing", project, "--source", tmp_path / "text", "--count", 5)
    assert [row[0] for row in found] == ["1", "5", "Ratio"]
    assert float(found[2][2]) < 1.1


def test_cleaning_leaves_about_the_sound_pairs(tmp_path, example):
    sides = (path.read_text("utf-8").splitlines() for path in (example.source, example.target))
    pairs = list(zip(*sides, strict=True))
    files = (
        write_pairs(tmp_path / "a.txt", pairs[:180]),
        write_pairs(tmp_path / "b.txt", pairs[-20:]),
    )
    (tmp_path / "de").write_text("Die alte Frau kauft sich heute ein neues Fahrrad\n")
    found = rows("cleaning", *files, "--languages", "es", "en", "--foreign", tmp_path / "de")
    sound, dirty, cleaned = (int(row[1]) for row in found)
    assert (sound, dirty > 165, abs(cleaned - sound) < 15) == (120, True, True)
