import gzip

import kenlm
import pytest
from click.testing import CliRunner

from hiero.tools.commands.building.lm import command


def test_a_tiny_text_trains_and_the_fallback_is_reported(run_hiero, tmp_path):
    (tmp_path / "text").write_text("a b\na c\n", encoding="utf-8")
    scores = []
    for name, start in (("lm.arpa", b"\\data\\\n"), ("lm.bin", b"mmap lm ")):
        done = run_hiero("lm", tmp_path / "text", "--order", "3", "--output", tmp_path / name)
        assert (done.returncode, done.stdout) == (0, "")
        assert "fallback discounts" in done.stderr
        assert "6 1-grams, 5 2-grams, 4 3-grams" in done.stderr
        assert (tmp_path / name).read_bytes().startswith(start)
        scores.append(kenlm.Model(str(tmp_path / name)).score("a b c"))
    assert scores[0] == scores[1]


def test_an_untidy_file_gives_the_same_model(run_hiero, tmp_path):
    (tmp_path / "tidy").write_text("un café\nun thé\n", encoding="utf-8")
    untidy = "\ufeffun  cafe\u0301\r\n\r\nun\tthé\r\n\r\n"
    (tmp_path / "untidy.gz").write_bytes(gzip.compress(untidy.encode()))
    for name in ("tidy", "untidy.gz"):
        assert (
            run_hiero("lm", tmp_path / name, "--output", tmp_path / f"{name}.arpa").returncode == 0
        )
    assert (tmp_path / "tidy.arpa").read_bytes() == (tmp_path / "untidy.gz.arpa").read_bytes()


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"a b\ncaf\xe9\n", ["--output", "lm.bin"], "text:2"),
        (b" \n", ["--output", "lm.bin"], "text: there are no words"),
        (b"a b\n", ["--output", "lm.bin", "--order", "7"], "orders 2 to 6"),
        (b"a b\n", ["--output", "text"], "would replace the text"),
        (b"a b\n", ["--output", "nowhere/lm.bin"], "nowhere/lm.bin"),
        (b"a b\n", ["--output", "lm.arpa.gz"], "is not compressed"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(
    run_hiero, tmp_path, content, options, message
):
    (tmp_path / "text").write_bytes(content)
    done = run_hiero("lm", "text", *options, cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert message in done.stderr
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"text": content}


def lm(*arguments):
    return CliRunner().invoke(command, list(map(str, arguments)))


def test_each_saving_makes_a_smaller_model(example, tmp_path):
    sizes = []
    for options in ((), ("--layout", "trie"), ("--bits", 6), ("--bits", 6, "--prune", "0,0,1")):
        assert lm(example.target, "--output", tmp_path / "lm.bin", *options).exit_code == 0
        sizes.append((tmp_path / "lm.bin").stat().st_size)
    assert sizes == sorted(set(sizes), reverse=True)


def test_arpa_is_converted_only_when_asked(example, tmp_path):
    arpa, made, converted = (tmp_path / name for name in ("lm.arpa", "made", "converted"))
    lm(example.target, "--output", arpa, "--prune", "0 1")
    lm(example.target, "--output", made, "--prune", "0 1", "--bits", 8)
    assert "--from-arpa" in str(lm(arpa, "--output", converted).exception)
    lm(arpa, "--from-arpa", "--output", converted, "--bits", 8)
    assert converted.read_bytes() == made.read_bytes()
    assert "cannot be converted" in str(lm(made, "--from-arpa", "--output", converted).exception)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--layout probing --bits 8", "only the trie"),
        ("--prune 1", "first threshold must be 0"),
        ("--prune 0,2,1", "less than the one before"),
        ("--prune 0,-1", "not a list of counts"),
        ("--prune 0,0,1 --order 2", "3 numbers, but the order is 2"),
        ("--from-arpa --prune 0,1", "need text"),
        ("--bits 8 --output lm.arpa", "write a binary"),
    ],
)
def test_options_that_cannot_work_are_wrong_usage(options, message):
    result = lm("absent", "--output", "lm.bin", *options.split())
    assert result.exit_code == 2 and message in result.stderr
