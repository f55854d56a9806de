"""A model that is quick to copy and to check."""

import shutil

import pytest
from training import PETS, run, write_files


@pytest.fixture(scope="session")
def pets_model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pets")
    run(folder / "model", write_files(folder, *PETS, "0-0 1-1\n" * 3))
    return folder / "model"


@pytest.fixture
def pets(pets_model, tmp_path):
    """A fresh copy of `pets_model`."""
    return shutil.copytree(pets_model, tmp_path / "pets")
