"""The largest corpus that hiero takes."""

from hiero.corpus.inputs import CorpusFiles
from hiero.errors import InputError

MOST_GIBIBYTES = 64
"""The aligner counts in 32 bits. This much text has about six billion words on a side, so the links
of its commonest word still fit."""
MOST_PAIRS = 1_000_000_000
"""The aligner and the building of indexes number pairs in 32 bits."""


def check_files(files: CorpusFiles) -> None:
    """Refuses at once files that are too large as they stand. Others are refused while read."""
    sides = filter(None, (files.source, *files.targets[:1], *files.corpora))
    check_size(files.name, sum(path.stat().st_size for path in sides if path.is_file()), 0)


def check_size(name: str, text_bytes: int, pairs: int) -> None:
    if text_bytes > MOST_GIBIBYTES << 30 or pairs > MOST_PAIRS:
        raise InputError(
            f"{name}: a corpus may have at most {MOST_GIBIBYTES} GiB of text and "
            f"{MOST_PAIRS:,} pairs; train on a part of it"
        )
