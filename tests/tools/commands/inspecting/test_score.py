import json

import pytest
from click.testing import CliRunner

from hiero.metrics.catalog import METRICS
from hiero.tools.cli import main

REFERENCE = "the cat sat on the mat .\nit rained all day .\n"


@pytest.fixture
def score(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(hypothesis, *args, reference=REFERENCE, name="ref"):
        (tmp_path / "hyp").write_bytes(hypothesis.encode())
        (tmp_path / name).write_bytes(reference.encode())
        return CliRunner().invoke(main, ["score", "hyp", "--reference", name, *args])

    return run


def test_prints_bleu_with_its_signature(score):
    done = score(REFERENCE, "--tokenize", "none")
    assert done.stdout.startswith("bleu   100.00  nrefs:1|case:mixed|eff:no|tok:none|")


def test_json_has_every_metric_and_its_comparison(score):
    done = score("the cat\nrain\n", "--metrics", ",".join(METRICS), "--compare", "ref", "--json")
    results = json.loads(done.stdout)
    assert list(results) == list(METRICS)
    assert results["mwer"]["score"] == pytest.approx(100 * 10 / 12)
    assert results["mwer"]["compare"]["score"] == 0
    assert set(results["ribes"]["compare"]) == {"score", "difference", "interval", "p_value"}


def test_only_line_feeds_end_lines(score):
    done = score("\ufeffthe cat\rsat on the mat .\r\nit rained all day .")
    assert done.stdout.startswith("bleu   100.00")


def test_a_reference_may_be_a_bilingual_file(score):
    table = "el gato\tthe cat sat on the mat .\nllovió\tit rained all day .\n"
    assert score(REFERENCE, reference=table, name="ref.tsv").stdout.startswith("bleu   100.00")


def test_unequal_line_counts_are_both_given(score):
    done = score("a\nb\nc\n")
    assert (done.exit_code, done.stdout) == (1, "")
    assert "hyp has 3 lines" in done.stderr and "ref has 2" in done.stderr
    assert done.stderr.count("\n") == 1


def test_an_unknown_metric_is_wrong_usage(score):
    done = score(REFERENCE, "--metrics", "bleu,comet")
    assert done.exit_code == 2
    assert "'comet' is not one of bleu" in done.stderr
