from click.testing import CliRunner

from hiero.tools.cli import main


def lines(path):
    return path.read_text(encoding="utf-8").split("\n")[:-1]


def test_the_model_translates_and_reorders_sentences_that_it_has_not_seen(
    run_hiero, example, example_model
):
    assert not set(lines(example.source)) & set(lines(example.unseen) + lines(example.dev_source))
    done = run_hiero("translate", example_model, stdin=example.unseen.read_bytes())
    assert done.stdout.split("\n")[:-1] == lines(example.unseen_target)


def test_copying_can_be_repeated_but_overwrites_nothing(tmp_path, example):
    for _ in range(2):
        assert CliRunner().invoke(main, ["example", str(tmp_path)]).exit_code == 0
    assert lines(tmp_path / "train.es") == lines(example.source)
    (tmp_path / "train.en").write_text("mine")
    result = CliRunner().invoke(main, ["example", str(tmp_path)])
    assert (result.exit_code, (tmp_path / "train.en").read_text()) == (1, "mine")
    assert "train.en" in result.stderr
