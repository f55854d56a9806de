"""Fixtures that all tests share."""

import gc
import os
import shutil
import signal
from pathlib import Path

import commands
import pytest
import training

from hiero import ModelSettings
from hiero.tools.example import Example


def pytest_configure() -> None:
    # The folder hiero/ is only a part of the package: subprocesses must not import it in its place.
    os.environ["PYTHONSAFEPATH"] = "1"
    os.environ.pop("HIERO_TOKEN", None)
    # A shell's background job ignores Ctrl-C, and the commands under test would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_finish() -> None:
    # Training collects garbage after each stage, and would otherwise scan all that tests import.
    gc.freeze()


@pytest.fixture(scope="session")
def data_dir() -> Path:
    """The folder of public corpora named by HIERO_DATA."""
    if not os.environ.get("HIERO_DATA"):
        pytest.skip("HIERO_DATA is not set")
    return Path(os.environ["HIERO_DATA"]).resolve(strict=True)


@pytest.fixture(scope="session")
def run_hiero():
    """`run_hiero(*args, stdin="")` gives the finished process, with its output as text."""
    return commands.run_hiero


@pytest.fixture(scope="session")
def example() -> Example:
    return Example()


@pytest.fixture(scope="session")
def example_model(tmp_path_factory, example) -> Path:
    """A model of the example corpus, trained once. Tests that change it take `model_path`."""
    path = tmp_path_factory.mktemp("example") / "model"
    done = commands.run_hiero(
        *("train", path, "--source", example.source, "--target", example.target),
        *("--alignments", example.alignments),
    )
    assert done.returncode == 0, done.stderr
    return path


@pytest.fixture(scope="session")
def short_model(tmp_path_factory) -> Path:
    """A model of the example's first 40 pairs, for tests that go through every rule."""
    folder = tmp_path_factory.mktemp("short")
    training.run(folder / "model", training.write_files(folder, *training.example_texts(40)))
    return folder / "model"


@pytest.fixture
def model_path(tmp_path, example_model) -> Path:
    """A fresh copy of `example_model`."""
    return shutil.copytree(example_model, tmp_path / "model")


@pytest.fixture(scope="session")
def raw_example_model(tmp_path_factory) -> Path:
    """A raw-text model of the example's first 150 pairs. Tests that change it take `raw_path`."""
    folder = tmp_path_factory.mktemp("raw")
    files = training.write_files(folder, *training.example_texts(150))
    training.run(
        folder / "model", files, settings=ModelSettings(source_lang="es", target_lang="en")
    )
    return folder / "model"


@pytest.fixture
def raw_path(tmp_path, raw_example_model) -> Path:
    """A fresh copy of `raw_example_model`."""
    log = shutil.ignore_patterns("grammar.sqlite-*")  # Another test may have the model open.
    return shutil.copytree(raw_example_model, tmp_path / "raw", ignore=log)
