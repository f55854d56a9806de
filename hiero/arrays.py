"""The file form of the learned models: named arrays in an .npz file, with no pickle."""

import mmap
import os
import struct
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from hiero.checksums import replace_recorded
from hiero.errors import ModelError

_VERSION = 1
_LEAST_MAPPED_BYTES = 1 << 20
_RELEARN = "delete it and its lines in weights.txt, and tune again"


def write_arrays(path: Path, arrays: Mapping[str, Any], *, compressed: bool = False) -> None:
    save = np.savez_compressed if compressed else np.savez
    with replace_recorded(path) as unfinished, unfinished.open("wb") as file:
        save(file, version=_VERSION, **arrays)


@contextmanager
def read_arrays(path: Path, remedy: str = _RELEARN) -> Iterator[dict[str, NDArray[Any]]]:
    """A missing or misshapen array that is met within the block is reported as damage too."""
    try:
        with path.open("rb") as file, np.lib.npyio.NpzFile(file, allow_pickle=False) as archive:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_RANDOM)
            arrays = {name: _shared(file, archive, name) for name in archive}
        if arrays.pop("version") != _VERSION:
            raise ModelError(f"{path}: written by a newer version of hiero")
        if not all(np.isfinite(one).all() for one in arrays.values() if one.dtype.kind == "f"):
            raise ValueError("not finite")
        yield arrays
    except OSError as error:
        raise ModelError(f"{path}: cannot be read: {error.strerror or error}") from error
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        LookupError,
        RuntimeError,
        TypeError,
        ValueError,
    ) as error:
        raise ModelError(f"{path}: damaged; {remedy}") from error


def _shared(file: BinaryIO, archive: np.lib.npyio.NpzFile, name: str) -> NDArray[Any]:
    """Reads an array, but only maps a large table, which workers share and read where they need.

    As with a language model, only `hiero check` verifies such a table.
    """
    assert archive.zip is not None
    member = archive.zip.getinfo(f"{name}.npy")
    if member.file_size >= _LEAST_MAPPED_BYTES and member.compress_type == zipfile.ZIP_STORED:
        with archive.zip.open(member) as header:
            np.lib.format.read_magic(header)
            shape, is_by_column, kind = np.lib.format.read_array_header_1_0(header)
            skipped = header.tell()
        if len(shape) == 2 and not is_by_column and kind == np.int8:
            pages = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
            pages.madvise(mmap.MADV_RANDOM)
            # A member's header has 30 bytes, ending with the lengths of two fields that follow it.
            fields = struct.unpack_from("<2H", pages, member.header_offset + 26)
            return np.ndarray(shape, kind, pages, member.header_offset + 30 + sum(fields) + skipped)
    array: NDArray[Any] = archive[name]
    return array


def pack_words(words: Sequence[str]) -> NDArray[np.uint8]:
    """The words in UTF-8, each followed by a line feed."""
    return np.frombuffer("".join(f"{word}\n" for word in words).encode(), np.uint8)


def unpack_words(packed: NDArray[np.uint8]) -> list[str]:
    return packed.tobytes().decode().split("\n")[:-1]
