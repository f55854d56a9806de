"""Tells whether a run of `hiero translate` is the same job as an earlier one."""

import json
import os
import zlib
from collections.abc import Sequence
from pathlib import Path

from hiero.daemon.transports.stdio.source import STDIN, Source
from hiero.files import stamp
from hiero.model.files.base_link import base_folder
from hiero.model.files.folder import ModelFolder


def job_name(source: Source, models: Sequence[Path], options: object) -> str | None:
    """Changes with the input, the options, and any training or tuning, but not with an update.

    It is None if the input is a pipe, which cannot be read again.
    """
    if not source.size:
        return None
    start, crc = os.lseek(STDIN, 0, os.SEEK_CUR), 0
    for offset in range(start, source.size, 1 << 20):
        crc = zlib.crc32(os.pread(STDIN, 1 << 20, offset), crc)
    folders = [one for own in map(ModelFolder, models) for one in (own, base_folder(own))]
    stamps = [(str(one.path.resolve()), stamp(one.lm), stamp(one.weights)) for one in folders]
    return json.dumps([source.size - start, crc, stamps, repr(options)])
