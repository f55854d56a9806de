"""Writing a model's rules as a table."""

from pathlib import Path
from typing import BinaryIO

from hiero import _native
from hiero.errors import InputError
from hiero.grammar.features import rule_feature_names
from hiero.interop.tables import exported_format
from hiero.model.model import Model


def export_model(path: Path, format_name: str, out: BinaryIO) -> None:
    """Writes every rule that is not banned, in UTF-8, all from one snapshot."""
    with Model(path) as model:
        store, settings = model.base.store, model.base.settings
        if format_name == "moses-reordering" and settings.grammar != "phrase":
            raise InputError(f"{path}: only a phrase model has a reordering table")
        form, names = exported_format(format_name, settings), rule_feature_names(settings)
        with model.project.decoding() as decoder:
            _native.export_rules(decoder.grammar, store.side_keys(), form, names, ascii, out.write)
