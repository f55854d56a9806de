"""The tokeniser that lies in a neural model's folder."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol

from hiero.errors import ModelError

_SHARED_SENTENCEPIECE = ("spiece.model", "sentencepiece.bpe.model", "sentencepiece.model")


class Subwords(Protocol):
    def split(self, text: str) -> list[str]:
        """The text's tokens, with no special ones."""

    def join(self, tokens: Sequence[str]) -> str: ...


def open_subwords(folder: Path, side: str) -> Subwords:
    """The tokeniser of the `source` or the `target`."""
    names = f"{side}.spm", *_SHARED_SENTENCEPIECE
    for name in names:
        if (folder / name).is_file():
            return _SentencePiece(folder / name)
    if (folder / "tokenizer.json").is_file():
        return _HuggingFace(folder / "tokenizer.json")
    raise ModelError(
        f"{folder}: has no tokeniser; copy its {', '.join(names)} or tokenizer.json there"
    )


class _SentencePiece:
    def __init__(self, path: Path) -> None:
        from sentencepiece import SentencePieceProcessor

        try:
            self._processor = SentencePieceProcessor(model_file=str(path))
        except (OSError, RuntimeError):
            raise ModelError(f"{path}: is not a SentencePiece model") from None

    def split(self, text: str) -> list[str]:
        return list(self._processor.encode(text, out_type=str))

    def join(self, tokens: Sequence[str]) -> str:
        # A token of the other side's vocabulary comes back with its mark of a word's start.
        return str(self._processor.decode(list(tokens))).replace("▁", " ")


class _HuggingFace:
    def __init__(self, path: Path) -> None:
        from tokenizers import Tokenizer

        try:
            found: Any = Tokenizer.from_file(str(path))
            # From version 1 of the library, only a compiled tokeniser encodes.
            self._tokenizer = found.compile() if hasattr(found, "compile") else found
        except Exception as error:  # The library raises no narrower class.
            raise ModelError(f"{path}: is not a tokeniser: {error}") from None

    def split(self, text: str) -> list[str]:
        ids = self._tokenizer.encode(text, add_special_tokens=False).ids
        return list(map(self._tokenizer.id_to_token, ids))

    def join(self, tokens: Sequence[str]) -> str:
        ids = map(self._tokenizer.token_to_id, tokens)
        return str(self._tokenizer.decode([number for number in ids if number is not None]))
