import re
from pathlib import Path

import pytest
from bitexts import read_back

from hiero import Model
from hiero.errors import InputError
from hiero.pipelines.pretranslating.job import PretranslatingJob, run_pretranslating
from hiero.resources import ignore_progress

EMPTY = 'msgid "el gato negro"\nmsgstr ""\n'
FILLED = '#, fuzzy\nmsgid "el gato negro"\nmsgstr "the black cat"\n'


@pytest.fixture
def run(example_model, tmp_path, monkeypatch):
    def run(source, output, progress=ignore_progress, **options):
        report = []
        job = PretranslatingJob(example_model, Path(source), Path(output), **options)
        run_pretranslating(job, progress, report.append)
        return report

    monkeypatch.chdir(tmp_path)
    Path("in/po").mkdir(parents=True)
    Path("in/po/a.pot").write_text(EMPTY)
    Path("in/b.txt").write_text("el gato negro\n")
    return run


def without_notes(text):
    return re.sub(r"# hiero: confidence .*\n", "", text)


def contents(folder):
    return {
        str(path): without_notes(path.read_text())
        for path in Path(folder).rglob("*")
        if path.is_file()
    }


def test_a_folder_is_mirrored(run):
    Path("in/logo.png").touch()
    Path("in/c.html").touch()
    for _ in range(2):
        markup, others = run("in", "in/en")
        assert markup.startswith("Skipped in/c.html: needs a model of raw text")
        assert others == "Skipped 1 file of another kind: in/logo.png"
        assert contents("in/en") == {"in/en/po/a.po": FILLED, "in/en/b.txt": "the black cat\n"}


def test_workers_give_the_same_and_progress_ends(run, example):
    lines = dict.fromkeys(example.source.read_text(encoding="utf-8").splitlines()[:80])
    Path("a.po").write_text("".join(f'msgid "{line}"\nmsgstr ""\n' for line in lines))
    steps = []
    run("a.po", "one.po", workers=1)
    run("a.po", "two.po", lambda stage, done, total: steps.append(done / total), workers=2)
    assert Path("one.po").read_bytes() == Path("two.po").read_bytes()
    assert len(steps) > 2 and steps == sorted(steps) and steps[-1] == 1


def test_one_bad_file_or_failed_write_leaves_every_output_as_it_was(run):
    Path("out").mkdir()
    Path("out/b.txt").write_text("old")
    Path("out/po").write_text("in the way")
    before = contents("out")
    with pytest.raises(InputError, match=r"out/po/a\.po: "):
        run("in", "out")
    Path("in/po/z.po").write_text("nonsense")
    with pytest.raises(InputError, match=r"z\.po:1"):
        run("in", "out")
    assert contents("out") == before


def test_a_persons_work_is_never_replaced(run):
    mine = 'msgid "el perro"\nmsgstr "the hound"\n'
    Path("en.po").write_text(mine + EMPTY)
    with pytest.raises(InputError, match="would lose 1 of its translations"):
        run("in/po/a.pot", "en.po")
    with pytest.raises(InputError, match="is the document itself"):
        run("in/b.txt", "in/../in/b.txt")
    with pytest.raises(InputError, match="was changed while"):
        run("en.po", "en.po", lambda *_: Path("en.po").write_text(f"{mine}\n{EMPTY}"))
    run("en.po", "en.po")
    assert without_notes(Path("en.po").read_text()) == f"{mine}\n{FILLED}"
    assert read_back(Path("en.po"), Path("en.po").read_bytes())[0] == ("el perro", "the hound")


def test_the_command_is_a_filter(example_model, run_hiero):
    done = run_hiero("pretranslate", example_model, "-", "--output", "-", stdin=EMPTY)
    assert (done.returncode, without_notes(done.stdout), done.stderr) == (0, FILLED, "")


def test_the_minimum_holds_in_a_folder_for_any_number_of_workers(run, example_model, run_hiero):
    weak = '\nmsgid "el zzz qqq"\nmsgstr ""\n'
    Path("in/po/a.pot").write_text(EMPTY + weak)
    Path("in/b.txt").write_text("el zzz qqq\nel gato negro\n")
    with Model(example_model) as model:
        minimum = model.translate("el gato negro").confidence
    for workers in (1, 2):
        flags = "--min-confidence", minimum, "--workers", workers
        done = run_hiero("pretranslate", example_model, "in", "--output", "out", *flags)
        assert contents("out") == {
            "out/po/a.po": FILLED + weak,
            "out/b.txt": "el zzz qqq\nthe black cat\n",
        }
        assert f"Left 1 empty, with a confidence below {minimum}." in done.stderr
        assert "Left 1 in the source language" in done.stderr
