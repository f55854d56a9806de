import re
import shutil

import pytest
import training

from hiero import Model
from hiero.errors import ModelError
from hiero.lm import forms
from hiero.lm.estimating.estimation import estimate
from hiero.lm.loading import install, load
from hiero.pipelines.language_models import renew_language_models
from hiero.resources import Resources
from hiero.scorers.class_lm.classes import train_class_lm

TEXTS = training.example_texts(30)
TARGETS = [line.split() for line in TEXTS[1].splitlines()]
EXTRA = [["zebras", "graze"], ["<s>", "is", "text"]]


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trained")
    files = training.write_files(folder, *TEXTS)
    (folder / "extra").write_text("\n\n".join(map(" ".join, EXTRA)), encoding="utf-8")
    estimate(TARGETS, 3, folder / "given.arpa", Resources())
    jobs = {"plain": {}, "more": {"lm_texts": (folder / "extra",)}}
    for name, job in (jobs | {"given": {"lm": folder / "given.arpa"}}).items():
        training.run(folder / name, files, **job)
        with Model(folder / name) as model:
            model.learn("nuevo", "brand new", alignment="0-1")
    return folder


@pytest.fixture
def copy(trained, tmp_path):
    def make(name, *, released=False):
        path = shutil.copytree(trained / name, tmp_path / name)
        for record in path.glob("lm-*") if released else ():
            record.unlink()
        return path

    return make


def renew(path, *texts, memory=1 << 30):
    with Model(path) as model:
        return " ".join(renew_language_models(model.base, Resources(memory), texts))


def assert_made_from(path, sentences):
    estimate(
        [*TARGETS, ["brand", "new"], *sentences],
        load(path / "lm.bin").order,
        path / "expected",
        Resources(),
    )
    assert (path / "lm.bin").read_bytes() == (path / "expected").read_bytes()


def test_the_extra_text_is_kept_and_used_every_time(copy):
    path = copy("more")
    for _ in range(2):
        assert "Estimated" in renew(path)
        assert_made_from(path, EXTRA)


@pytest.mark.parametrize("memory", [1 << 10, 1 << 30])
def test_a_released_model_of_the_corpus_alone_is_recognised(copy, memory):
    path = copy("plain", released=True)
    renew(path, memory=memory)
    assert_made_from(path, [])


def replace_with(sentences):
    return lambda path: estimate(sentences, 5, path / "lm.bin", Resources())


def smooth_otherwise(path):
    estimate(TARGETS, 5, path / "lm.arpa", Resources())
    text = re.sub(r"\S+\t</s>", "-0.5\t</s>", (path / "lm.arpa").read_text(encoding="utf-8"))
    (path / "lm.arpa").write_text(text, encoding="utf-8")
    install(path / "lm.arpa", path / "lm.bin", Resources())


@pytest.mark.parametrize(
    ("name", "released", "change"),
    [
        ("given", False, None),
        ("more", True, None),
        ("more", False, lambda path: (path / "lm-text.gz").unlink()),
        ("plain", False, replace_with(EXTRA)),
        ("plain", True, replace_with([*TARGETS, TARGETS[0][::-1]])),
        ("plain", True, smooth_otherwise),
    ],
)
def test_a_model_that_knows_more_is_kept_and_the_user_told(copy, name, released, change):
    path = copy(name, released=released)
    if change:
        change(path)
    before = (path / "lm.bin").read_bytes()
    assert "--lm-text" in renew(path)
    assert (path / "lm.bin").read_bytes() == before


def test_text_that_is_given_overrules_and_is_kept(copy, trained):
    path = copy("given")
    renew(path, trained / "extra")
    assert "Estimated" in renew(path)
    assert_made_from(path, EXTRA)


def test_damaged_text_changes_nothing(copy):
    path = copy("more")
    before = (path / "lm.bin").read_bytes()
    (path / "lm-text.gz").write_bytes((path / "lm-text.gz").read_bytes()[:-9])
    with pytest.raises(ModelError, match=r"lm-text\.gz: damaged"):
        renew(path)
    assert (path / "lm.bin").read_bytes() == before


def test_large_models_shrink_and_the_classes_stay(copy, monkeypatch):
    path = copy("plain", released=True)
    train_class_lm(lambda: TARGETS, path / "word-classes.npz", path / "class-lm.bin", Resources())
    classes = (path / "word-classes.npz").read_bytes()
    monkeypatch.setattr(forms, "MOST_PROBING_NGRAMS", 100)
    source = TEXTS[0].splitlines()[0]
    with Model(path) as model:
        before = model.translate(source).text
        assert renew(path).count("8-bit trie") == 2
        assert model.translate(source).text == before
    assert (path / "word-classes.npz").read_bytes() == classes
    assert "8-bit trie" in renew(path)
