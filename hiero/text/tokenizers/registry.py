"""The table of numbered tokenisers, and the choice of one by a model's stored number."""

import importlib
import json
from pathlib import Path

from hiero.errors import ModelError
from hiero.text.conventions.language import Language
from hiero.text.tokenizers.tokenizer import Tokenizer

TOKENIZERS = {1: "version1.Version1", 2: "version2.Version2", 3: "version3.Version3"}
"""Each number's module in this folder, and its class. Only those that are used are imported."""
LATEST = max(TOKENIZERS)
"""The tokeniser that training gives a new model."""


def tokenizer_class(number: int) -> type[Tokenizer]:
    module, name = TOKENIZERS[number].split(".")
    found: type[Tokenizer] = getattr(importlib.import_module(f"{__package__}.{module}"), name)
    return found


def load_tokenizer(folder: Path, source_code: str, target_code: str) -> Tokenizer:
    """The tokeniser that a model's text folder names, with both sides' conventions."""
    target_number, target = _load_side(folder, "target", target_code)
    number, source = _load_side(folder, "source", source_code)
    if number != target_number:
        raise ModelError(f"{folder}: is damaged; its two sides name different tokenisers")
    return tokenizer_class(number)(source, target)


def _load_side(folder: Path, side: str, code: str) -> tuple[int, Language]:
    """One side's tokeniser number and conventions. Files of tokeniser 1 hold no number."""
    path = folder / f"{side}.json"
    try:
        conventions = json.loads(path.read_text(encoding="utf-8"))
        number = conventions.get("version", 1)
        if number > LATEST:
            raise ModelError(f"{path}: was made by a newer hiero; upgrade this one")
        if number not in TOKENIZERS:
            raise ModelError(f"{path}: is damaged; there is no tokeniser {number}")
        return number, tokenizer_class(number).language(code, conventions, folder / side)
    except OSError as error:
        raise ModelError(f"{error.filename or path}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise ModelError(f"{path}: is damaged") from None
