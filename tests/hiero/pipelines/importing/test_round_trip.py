import shutil

import pytest
from commands import call_hiero

from hiero import Model
from hiero.corpus.lines import read_lines
from hiero.grammar.defaults import MATCH_WEIGHTS
from hiero.search.weights import format_weights

AWKWARD = "||| [X] [X,1] &amp; <s> l'eau"


def hiero(*arguments, status=0):
    result = call_hiero(*arguments)
    assert result.returncode == status, result.stderr
    return result


def train(folder, texts, *options):
    for option, lines in zip(("source", "target", "alignments"), texts, strict=True):
        (folder / option).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        options += (f"--{option}", folder / option)
    hiero("train", folder / "original", *options)
    return folder / "original"


@pytest.fixture(scope="module", params=["hierarchical", "normalized-2", "phrase"])
def grammar(request):
    return request.param


@pytest.fixture(scope="module")
def original(grammar, example, tmp_path_factory):
    extra = (AWKWARD, AWKWARD.upper(), "0-0 1-1 2-2 3-3 4-4 5-5")
    paths = (example.source, example.target, example.alignments)
    texts = [[*list(read_lines(path))[:25], line] for path, line in zip(paths, extra, strict=True)]
    return train(tmp_path_factory.mktemp("round-trip"), texts, "--grammar", grammar)


def reimport(original, folder, format_name, weights):
    rules = folder / "rules"
    rules.write_bytes(hiero("export", original, "--format", format_name).stdout.encode())
    files = ("--rules", rules, "--weights", weights, "--lm", original / "lm.bin")
    hiero("import", folder / "copy", "--format", format_name, *files)
    return folder / "copy"


@pytest.mark.parametrize(("format_name", "weights_moved"), [("moses", False), ("cdec", True)])
def test_export_then_import_translates_the_same(
    original, example, tmp_path, format_name, weights_moved
):
    weights = original / "weights.txt"
    if weights_moved:
        weights = shutil.copy(weights, tmp_path)
    copy = reimport(original, tmp_path, format_name, weights)
    # The copy has no corpus, so it finds no near matches.
    unmatched = shutil.copytree(original, tmp_path / "unmatched")
    with Model(original) as opened:
        changed = {**opened.project.weights, **dict.fromkeys(MATCH_WEIGHTS, 0.0)}
    (unmatched / "weights.txt").write_text(format_weights(changed), encoding="utf-8")
    with Model(unmatched) as first, Model(copy) as second:
        assert second.stats()["rules"] == first.stats()["rules"]
        assert second.stats()["rules"] == len(list(read_lines(tmp_path / "rules")))
        assert second.translate(AWKWARD).text == AWKWARD.upper()
        for line in read_lines(example.unseen):
            before, after = first.translate(line), second.translate(line)
            assert after.text == before.text
            assert after.score == pytest.approx(before.score, abs=1e-4)


def test_only_a_phrase_model_exports_a_reordering_table(original, grammar):
    with Model(original) as model:
        is_phrase, rules = grammar == "phrase", model.stats()["rules"]
    result = hiero("export", original, "--format", "moses-reordering", status=0 if is_phrase else 1)
    assert result.stdout.count("\n") == (rules if is_phrase else 0)


@pytest.mark.parametrize("format_name", ["moses", "cdec"])
def test_a_piped_foreign_model_can_be_exported_again(run_hiero, tmp_path, format_name):
    (tmp_path / "weights").write_text("PhraseModel_0 -1\nA 2\nGlue -3\n", encoding="utf-8")
    rules = "[X] ||| a [X,1] ||| [1] b ||| 120 A=1.5\n[X] ||| c ||| d ||| 2\n"
    options = ("--rules", "-", "--format", "cdec", "--weights", tmp_path / "weights")
    assert run_hiero("import", tmp_path / "original", *options, stdin=rules).returncode == 0
    (tmp_path / "rules").write_bytes(
        hiero("export", tmp_path / "original", "--format", format_name).stdout.encode()
    )
    options = ("--rules", tmp_path / "rules", "--weights", tmp_path / "original" / "weights.txt")
    hiero("import", tmp_path / "copy", "--format", format_name, *options)
    with Model(tmp_path / "original") as first, Model(tmp_path / "copy") as second:
        before, after = first.translate("a c c", nbest=9), second.translate("a c c", nbest=9)
    assert len(before.nbest) > 1
    assert after == before


def test_a_tree_grammar_is_not_exported(tmp_path):
    texts = (["(NP (JJ black) (NN cat))"], ["chat noir"], ["0-1 1-0"])
    original = train(tmp_path, texts, "--grammar", "tree", "--source-format", "tree")
    assert "tree grammar" in hiero("export", original, status=1).stderr


def test_import_needs_exactly_one_source(tmp_path):
    result = hiero("import", tmp_path / "model", "--moses-ini", "a", "--rules", "b", status=2)
    assert "give --moses-ini" in result.stderr


def test_a_model_that_needs_its_word_pairs_is_refused(tmp_path):
    original = train(tmp_path, [["a"], ["A"], ["0-0"]], "--sentence-lexicon")
    (tmp_path / "rules").write_text(hiero("export", original, "--format", "cdec").stdout)
    files = "--rules", tmp_path / "rules", "--weights", original / "weights.txt"
    result = hiero("import", tmp_path / "back", *files, "--format", "cdec", status=1)
    assert "--sentence-lexicon" in result.stderr
