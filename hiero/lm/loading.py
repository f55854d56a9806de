"""Opening a language model, and installing one that another toolkit made."""

import mmap
import os
import re
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import NoReturn

import kenlm

from hiero._native import guarded
from hiero.errors import RESTORE, InputError, ModelError
from hiero.lm.forms import Form
from hiero.lm.guarded import NgramModel
from hiero.lm.orders import ORDER_LIMIT, ORDERS
from hiero.resources import Resources

_BINARY_MAGIC = b"mmap lm "
_ORDER_OFFSET = 88


def load(path: Path) -> kenlm.Model:
    """Maps a KenLM binary; pages are read when first used. Its scores are log10."""
    try:
        return _map(path)
    except ValueError as error:
        raise ModelError(f"{path}: {error}; {RESTORE}") from error


def load_within(path: Path, cache_bytes: int | None) -> NgramModel:
    """As `load`, but safe against damage. A file of over `cache_bytes` is read through a cache.

    The scores are then the same, and looking them up is slower.
    """
    mapped = load(path)  # Mapping it first lets kenlm check the file.
    _read_no_further(path)
    if cache_bytes is None or path.stat().st_size <= cache_bytes:
        return NgramModel(mapped, path)
    from hiero.lm.layouts.paged import open_paged

    return NgramModel(open_paged(path, cache_bytes), path)


def install(source: Path, output: Path, resources: Resources, form: Form | None = None) -> None:
    """Writes the ARPA file or KenLM binary `source`, which may be compressed, as a binary.

    Only an ARPA file can be given a `form`. Without one, the model's scores stay as they are.
    """
    # Translating only loads, and should not pay for these imports.
    import shutil

    from hiero.checksums import replace_recorded
    from hiero.corpus.lines import open_binary
    from hiero.lm.conversion import convert

    with open_binary(source) as stream, replace_recorded(output) as unfinished:
        start = stream.read(len(_BINARY_MAGIC))
        if start != _BINARY_MAGIC:
            first_lines = (start + stream.readline(1 << 16)).splitlines(keepends=True)
            convert(chain(first_lines, stream), str(source), unfinished, resources, form)
            return
        if form:
            raise InputError(f"{source}: a KenLM binary cannot be converted; give its ARPA file")
        with unfinished.open("wb") as copy:
            copy.write(start)
            shutil.copyfileobj(stream, copy)
        try:
            _map(unfinished)
        except ValueError as error:
            raise InputError(f"{source}: {error}") from error


def _map(path: Path) -> kenlm.Model:
    try:
        with path.open("rb") as file:
            start = file.read(_ORDER_OFFSET + 1)
    except OSError as error:
        raise ValueError(f"cannot read the language model: {error.strerror}") from error
    # kenlm would take anything else for an ARPA file, and read it whole into private memory.
    if not start.startswith(_BINARY_MAGIC):
        raise ValueError("not a KenLM binary")
    if len(start) > _ORDER_OFFSET and start[_ORDER_OFFSET] not in ORDERS:
        raise ValueError(f"the model has order {start[_ORDER_OFFSET]}, but {ORDER_LIMIT}")
    config = kenlm.Config()
    config.load_method = kenlm.LoadMethod.LAZY
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    try:
        model: kenlm.Model = guarded(kenlm.Model, _refuse)(os.fsencode(path), config)
    except (OSError, UnicodeError, MemoryError) as error:
        # kenlm's message starts with a place in its source code, which is cut off.
        cause = re.sub(
            r"(?s)^.* threw \w+( because `.*?')?\.\s*", "", str(error.__cause__ or error)
        )
        raise ValueError(f"kenlm cannot load it: {' '.join(cause.splitlines())}") from error
    return model


def _read_no_further(path: Path) -> None:
    """Stops the kernel from reading ahead in kenlm's mapping, whose look-ups are scattered."""
    import ctypes

    name = b" " + os.fsencode(path.resolve())
    with suppress(OSError):
        for line in Path("/proc/self/maps").read_bytes().splitlines():
            if line.endswith(name):
                start, end = (int(address, 16) for address in line.split()[0].split(b"-"))
                span = ctypes.c_void_p(start), ctypes.c_size_t(end - start)
                # kenlm asks for huge pages, each of which would be read whole.
                for advice in (mmap.MADV_NOHUGEPAGE, mmap.MADV_RANDOM):
                    ctypes.CDLL(None).madvise(*span, advice)


def _refuse() -> NoReturn:
    raise ValueError("kenlm cannot load it, since it is damaged")
