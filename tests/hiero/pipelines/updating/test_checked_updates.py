"""`update --dry-run`, `--check` and `--memory`, and `export --pairs`."""

import shutil
from pathlib import Path

import pytest
from commands import call_hiero
from projects import contents, log, make_project, succeed, translated, update, write_pairs

from hiero import DecodeOptions, Model
from hiero.corpus.inputs import CorpusFiles
from hiero.documents.reading import read_pairs

FOX = "El zorro duerme.", "The fox sleeps."


@pytest.fixture(params=["model", "project", "format-3"])
def path(request, tmp_path, raw_path):
    if request.param == "format-3":
        return shutil.copytree(Path(__file__).parents[3] / "stored_models/format-3", tmp_path / "m")
    return raw_path if request.param == "model" else make_project(tmp_path / "project", raw_path)


@pytest.fixture
def dev(tmp_path, example):
    sides = (path.read_text("utf-8").splitlines()[:30] for path in (example.source, example.target))
    return list(zip(*sides, strict=True))


def test_a_dry_run_reports_and_changes_no_byte(path):
    before = contents(path)
    said = update(path, [FOX], "--dry-run", "--name", "a", "--learn").stderr
    assert "Dry run: nothing was changed" in said
    assert "Learned 1 pairs" in said
    assert contents(path) == before


def test_a_change_is_kept_only_if_the_score_holds(path, tmp_path, dev):
    check = "--learn", "--check", write_pairs(tmp_path / "dev.txt", dev)
    before = translated(path, dev[0][0])
    bad = write_pairs(tmp_path / "bad.txt", [(source, "No idea at all.") for source, _ in dev[:9]])
    done = call_hiero("update", path, "--corpus", bad, *check)
    assert (done.returncode, "nothing was changed" in done.stderr.splitlines()[-1]) == (1, True)
    assert (log(path), translated(path, dev[0][0])) == ([], before)
    assert "BLEU on" in update(path, [FOX], *check).stderr
    succeed("update", path, "--corpus", bad, *check, "--tolerance", 100)
    assert len(log(path)) == 2
    succeed("check", path)


def test_a_budget_shrinks_the_batches_and_changes_no_rule(tmp_path, raw_path, dev):
    other = shutil.copytree(raw_path, tmp_path / "other")
    assert (
        "it needs --memory" in call_hiero("update", other, "--corpus", "x", "--memory=20M").stderr
    )
    update(raw_path, dev * 4)
    update(other, dev * 4, "--memory", "112M")
    with Model(raw_path) as free, Model(other, DecodeOptions(memory=85 << 20)) as tight:
        assert tight.base.scoring.plan.words_a_batch < free.base.scoring.plan.words_a_batch / 4
        assert list(tight.base.rules()) == list(free.base.rules())


@pytest.mark.parametrize("kind", ["tsv", "tmx"])
def test_exported_pairs_read_back_as_they_were_given(path, tmp_path, kind):
    pairs = [
        ("Abre <b>%s</b> & 12 más.", "Open <b>%s</b> & 12 more."),
        ('"Sí", dijo', '"Yes"'),
        ("=1+1 ]]> &amp;", "=2 </seg>"),
    ]
    update(path, pairs[:1])
    update(path, pairs[1:], "--learn")
    with Model(path) as model:
        model.learn("Uno\tdos\x01\ntres", "One two three", context="a<b")
        size = model.stats()["taught_pairs" if model.project.is_separate else "pairs"]
    exported = tmp_path / f"pairs.{kind}"
    exported.write_text(succeed("export", path, "--pairs", "--format", kind).stdout, "utf-8")
    found = list(read_pairs(CorpusFiles(corpora=(exported,)), "es", "en"))
    assert len(found) == size
    read = {(one.source, one.targets[0]) for one in found}
    assert read.issuperset(pairs if kind == "tmx" else pairs[::2])
    assert (found[-1].context, bool(found[-1].date)) == (
        ("a<b", True) if kind == "tmx" else (None, False)
    )


def test_a_tokenised_model_exports_its_very_corpus(example_model, example, tmp_path):
    exported = tmp_path / "pairs.tmx"
    exported.write_text(succeed("export", example_model, "--pairs", "--format=tmx").stdout, "utf-8")
    sources = [one.source for one in read_pairs(CorpusFiles(corpora=(exported,)))]
    assert sources == example.source.read_text("utf-8").splitlines()
    for options in (("--pairs", "--format=moses"), ("--format=tmx",)):
        assert call_hiero("export", example_model, *options).returncode == 2
