"""A copy of a corpus on disk, since the user's file may be a pipe."""

import hashlib
import json
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hiero.corpus.inputs import TextPair
from hiero.resources import Progress, ignore_progress

_PROGRESS_EVERY = 1000
_UNDATED = 2**63 - 1


@dataclass(frozen=True)
class CorpusCopy:
    """The corpus as it was read, one JSON array a pair."""

    path: Path
    name: str
    """The name of the user's file, for messages."""
    size: int
    digest: str
    """A hash of the text and the alignments, whatever files they came from."""

    @classmethod
    def read(
        cls, pairs: Iterable[TextPair], name: str, path: Path, progress: Progress
    ) -> "CorpusCopy":
        digest, size = hashlib.sha256(), 0
        encode = json.JSONEncoder(ensure_ascii=False).encode
        with path.open("w", encoding="utf-8", errors="surrogatepass", newline="\n") as copy:
            for pair in pairs:
                content = encode((pair.source, pair.targets[0], pair.alignments))
                digest.update(content.encode())
                copy.write(
                    f"[{content},{encode((pair.where, pair.context, pair.date, pair.file_date))}]\n"
                )
                size += 1
                if size % _PROGRESS_EVERY == 0:
                    progress("Reading pairs", size, 0)
        return cls(path, name, size, digest.hexdigest())

    def pairs(self, stage: str = "", progress: Progress = ignore_progress) -> Iterator[TextPair]:
        with self.path.open("rb") as copy:
            for number, line in enumerate(copy):
                if number % _PROGRESS_EVERY == 0:
                    progress(stage, number, self.size)
                yield _pair(line)

    def oldest_first(self) -> Iterator[TextPair]:
        """The pairs by their own dates or else their files'. Undated ones come last, in order."""
        offsets, dates = array("q", [0]), array("q")
        with self.path.open("rb") as copy:
            for line in copy:
                pair = _pair(line)
                offsets.append(offsets[-1] + len(line))
                dates.append(pair.date or pair.file_date or _UNDATED)
            for number in np.argsort(dates, kind="stable"):
                copy.seek(offsets[number])
                yield _pair(copy.readline())


def _pair(line: bytes) -> TextPair:
    (source, target, alignments), others = json.loads(line.decode(errors="surrogatepass"))
    return TextPair(source, (target,), tuple(alignments), *others)
