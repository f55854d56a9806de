from click.testing import CliRunner

from hiero.tools.benchmarks.quality.word_order import command


def test_the_mean_leaves_out_lines_with_nothing_to_compare(tmp_path):
    path = tmp_path / "links"
    path.write_text("0-0 1-1\n\n0-0\n0-1 1-0\n0-0 1-1 2-2\n", encoding="utf-8")
    assert CliRunner().invoke(command, [str(path)]).output == "0.333\n"
