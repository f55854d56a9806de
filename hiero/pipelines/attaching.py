"""Attaches a neural model to a model or a project, and detaches it."""

import os
from contextlib import closing
from pathlib import Path

from hiero.checksums import remove_recorded
from hiero.errors import InputError, ModelError
from hiero.model.base import open_store_of
from hiero.model.files.folder import ModelFolder
from hiero.model.files.neural_link import write_attachment
from hiero.scorers.neural.attachment import Attachment
from hiero.scorers.neural.model import NeuralModel


def attach(path: Path, attachment: Attachment) -> None:
    """Nothing changes unless the neural model can be loaded, and can translate and score."""
    folder = _writable(path)
    try:
        f"{attachment.prefix}{attachment.source_token}{attachment.target_token}".encode()
    except UnicodeError:
        raise InputError("the prefix and the tokens must be UTF-8") from None
    neural = NeuralModel(attachment)
    neural.score("1", [neural.translate("1")])
    write_attachment(folder, attachment)


def detach(path: Path) -> None:
    folder = _writable(path)
    if not folder.neural_link.exists():
        raise InputError(f"{path}: has no neural model of its own")
    remove_recorded(folder.neural_link)


def _writable(path: Path) -> ModelFolder:
    """Opens only the store, since a model whose attachment is broken must be mendable."""
    folder = ModelFolder(path)
    store = open_store_of(folder)
    with closing(store.database):
        if store.settings.origin == "foreign":
            raise InputError(f"{path}: a model from another toolkit takes no neural model")
    if not os.access(path, os.W_OK):
        raise ModelError(f"{path}: the folder is read-only")
    return folder
