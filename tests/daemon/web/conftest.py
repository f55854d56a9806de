"""Two raw-text models, and one shared server. A test must undo what it teaches the server."""

import pytest
from web import hosting

import hiero

HEBREW_LETTERS = str.maketrans("abcdefghijklmnopqrstuvwxyz", "אבגדהוזחטיכלמנסעפצקרשתךםןף")


@pytest.fixture(scope="package")
def models(tmp_path_factory, example):
    """A Spanish-English model, and one with English in Hebrew letters, to test right to left."""
    folder = tmp_path_factory.mktemp("served")
    hebrew = folder / "train.he"
    hebrew.write_text(example.target.read_text("utf-8").translate(HEBREW_LETTERS), "utf-8")
    for language, target in (("en", example.target), ("he", hebrew)):
        settings = hiero.ModelSettings(source_lang="es", target_lang=language)
        path = folder / f"es-{language}"
        hiero.train(path, example.source, target, alignments=example.alignments, settings=settings)
    return folder / "es-en", folder / "es-he"


@pytest.fixture(scope="package")
def site(models):
    with hosting(*models, "--allow-updates", "--allow-host", "mt.example") as started:
        yield started
        started.process.terminate()
        assert (started.process.wait(), started.process.stderr.read()) == (0, b"")


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
