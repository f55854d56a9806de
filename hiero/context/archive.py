"""The file form of the context models: named arrays in an .npz file, with no pickle."""

import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hiero.errors import ModelError
from hiero.files import replace_atomically

_VERSION = 1


def write_arrays(path: Path, arrays: Mapping[str, Any]) -> None:
    with replace_atomically(path) as unfinished, unfinished.open("wb") as file:
        np.savez(file, version=_VERSION, **arrays)


@contextmanager
def read_arrays(path: Path) -> Iterator[dict[str, NDArray[Any]]]:
    """A missing or misshapen array that is met within the block is reported as damage too."""
    try:
        with path.open("rb") as file, np.lib.npyio.NpzFile(file, allow_pickle=False) as archive:
            arrays = dict(archive)
        if arrays.pop("version") != _VERSION:
            raise ModelError(f"{path}: written by a newer version of hiero")
        if not all(np.isfinite(array).all() for array in arrays.values()):
            raise ValueError("not finite")
        yield arrays
    except OSError as error:
        raise ModelError(f"{path}: cannot be read: {error.strerror or error}") from error
    except (
        zipfile.BadZipFile,
        EOFError,
        LookupError,
        RuntimeError,
        TypeError,
        ValueError,
    ) as error:
        raise ModelError(
            f"{path}: damaged; delete it and its lines in weights.txt, and tune again"
        ) from error


def pack_words(words: Sequence[str]) -> NDArray[np.uint8]:
    """UTF-8, with LF after each word."""
    return np.frombuffer("".join(f"{word}\n" for word in words).encode(), np.uint8)


def unpack_words(packed: NDArray[np.uint8]) -> list[str]:
    return packed.tobytes().decode().split("\n")[:-1]
