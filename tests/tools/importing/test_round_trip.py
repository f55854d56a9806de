import gzip
import shutil

import pytest
from click.testing import CliRunner

from hiero.corpus.lines import read_lines, split_words
from hiero.formats.moses import STANDARD_SCORES, MosesFormat
from hiero.store.model import Model
from hiero.tools.cli import main

AWKWARD = "||| [X] [X,1] &amp; <s> l'eau"


def hiero(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def train(folder, texts, *options):
    for option, lines in zip(("source", "target", "alignments"), texts, strict=True):
        (folder / option).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        options += (f"--{option}", folder / option)
    hiero("train", folder / "home", *options)
    return folder / "home"


@pytest.fixture(scope="module", params=["hierarchical", "normalized-2", "phrase"])
def home(request, example, tmp_path_factory):
    extra = (AWKWARD, AWKWARD.upper(), "0-0 1-1 2-2 3-3 4-4 5-5")
    paths = (example.source, example.target, example.alignments)
    texts = [[*list(read_lines(path))[:25], line] for path, line in zip(paths, extra, strict=True)]
    return train(tmp_path_factory.mktemp("round-trip"), texts, "--grammar", request.param)


def reimport(home, folder, format_name, weights):
    rules = folder / "rules"
    rules.write_bytes(hiero("export", home, "--format", format_name).stdout_bytes)
    files = ("--rules", rules, "--weights", weights, "--lm", home / "lm.bin")
    hiero("import", folder / "copy", "--format", format_name, *files)
    return folder / "copy"


@pytest.mark.parametrize(("format_name", "weights_moved"), [("moses", False), ("cdec", True)])
def test_export_then_import_translates_the_same(
    home, example, tmp_path, format_name, weights_moved
):
    weights = home / "weights.txt"
    if weights_moved:
        weights = shutil.copy(weights, tmp_path)
    copy = reimport(home, tmp_path, format_name, weights)
    with Model(home) as first, Model(copy) as second:
        assert second.stats()["rules"] == first.stats()["rules"]
        assert second.stats()["rules"] == len(list(read_lines(tmp_path / "rules")))
        assert second.translate(AWKWARD).text == AWKWARD.upper()
        for line in read_lines(example.unseen):
            before, after = first.translate(line), second.translate(line)
            assert after.text == before.text
            assert after.score == pytest.approx(before.score, abs=1e-4)


def test_only_a_phrase_model_exports_a_reordering_table(home):
    with Model(home) as model:
        is_phrase, rules = model.settings.grammar == "phrase", model.stats()["rules"]
    result = hiero("export", home, "--format", "moses-reordering", status=0 if is_phrase else 1)
    assert result.stdout.count("\n") == (rules if is_phrase else 0)


@pytest.mark.parametrize("format_name", ["moses", "cdec"])
def test_a_piped_foreign_model_can_be_exported_again(run_hiero, tmp_path, format_name):
    (tmp_path / "weights").write_text("PhraseModel_0 -1\nA 2\nGlue -3\n", encoding="utf-8")
    rules = "[X] ||| a [X,1] ||| [1] b ||| 120 A=1.5\n[X] ||| c ||| d ||| 2\n"
    options = ("--rules", "-", "--format", "cdec", "--weights", tmp_path / "weights")
    assert run_hiero("import", tmp_path / "home", *options, stdin=rules).returncode == 0
    (tmp_path / "rules").write_bytes(
        hiero("export", tmp_path / "home", "--format", format_name).stdout_bytes
    )
    options = ("--rules", tmp_path / "rules", "--weights", tmp_path / "home" / "weights.txt")
    hiero("import", tmp_path / "copy", "--format", format_name, *options)
    with Model(tmp_path / "home") as first, Model(tmp_path / "copy") as second:
        before, after = first.translate("a c c", nbest=9), second.translate("a c c", nbest=9)
    assert len(before.nbest) > 1
    assert after == before


def test_a_tree_grammar_is_not_exported(tmp_path):
    texts = (["(NP (JJ black) (NN cat))"], ["chat noir"], ["0-1 1-0"])
    home = train(tmp_path, texts, "--grammar", "tree", "--source-format", "tree")
    assert "tree grammar" in hiero("export", home, status=1).stderr


def test_import_needs_exactly_one_source(tmp_path):
    result = hiero("import", tmp_path / "model", "--moses-ini", "a", "--rules", "b", status=2)
    assert "either --moses-ini" in result.stderr


def test_the_export_has_mosess_pairs_scores_and_counts(data_dir, tmp_path):
    names = ("train.ja", "train.en", "train.ja-en.align")
    texts = [list(read_lines(data_dir / "tanaka" / name))[:200] for name in names]
    home = train(tmp_path, texts, "--grammar", "phrase", "--max-phrase-length", 7)
    form = MosesFormat(STANDARD_SCORES, hierarchical=False)

    def by_pair(table):
        rules = (form.parse(line).scored for line in table.split("\n") if split_words(line))
        return {(one.rule.source, one.rule.target): one for one in rules}

    ours = by_pair(hiero("export", home).stdout)
    theirs = by_pair(gzip.decompress((data_dir / "golden/phrase-table.gz").read_bytes()).decode())
    assert ours.keys() == theirs.keys()
    tied = 0
    for pair, expected in theirs.items():
        found = ours[pair]
        counts = [(one.count, one.source_count, one.target_count) for one in (found, expected)]
        assert counts[0] == counts[1]
        differing = {
            name
            for name in STANDARD_SCORES
            if found.features[name] != pytest.approx(expected.features[name], abs=1e-3)
        }
        # Where a pair's alignments tie, either may give its lexical weights.
        assert differing <= set(STANDARD_SCORES[1::2] if expected.count > 1 else ())
        tied += bool(differing)
    assert tied < len(theirs) / 100
