"""A copy of a corpus on disk, since the user's file may be a pipe."""

import hashlib
import json
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from hiero.corpus.inputs import TextPair
from hiero.pipelines.intake.limits import check_size
from hiero.resources import Progress, ignore_progress

_PROGRESS_EVERY = 1000
_UNDATED = 2**63 - 1


@dataclass(frozen=True)
class CorpusCopy:
    """The corpus as it was read. A pair's line is two JSON arrays: its content, and its origin."""

    path: Path
    name: str
    """The name of the user's file, for messages."""
    size: int
    digest: str
    """A hash of the text and the alignments, whatever files they came from."""
    content_bytes: int

    @classmethod
    def read(
        cls, pairs: Iterable[TextPair], name: str, path: Path, progress: Progress
    ) -> "CorpusCopy":
        encode = json.JSONEncoder(ensure_ascii=False).encode

        def line(pair: TextPair) -> bytes:
            content = encode((pair.source, pair.targets[0], pair.alignments, pair.fault))
            origin = encode((pair.where, pair.context, pair.date, pair.file_date))
            return f"{content}\t{origin}\n".encode(errors="surrogatepass")

        return cls.of_lines(map(line, pairs), name, path, progress)

    @classmethod
    def of_lines(
        cls, lines: Iterable[bytes], name: str, path: Path, progress: Progress
    ) -> "CorpusCopy":
        digest, size, content_bytes = hashlib.sha256(), 0, 0
        with path.open("wb") as copy:
            for size, line in enumerate(lines, 1):
                copy.write(line)
                digest.update(content := line[: line.index(b"\t")])
                content_bytes += len(content)
                if size % _PROGRESS_EVERY == 0:
                    check_size(name, content_bytes, size)
                    progress("Reading pairs", size, 0)
        return cls(path, name, size, digest.hexdigest(), content_bytes)

    def lines(self) -> Iterator[bytes]:
        """Each pair's line, for `pair_of`."""
        with self.path.open("rb") as copy:
            yield from copy

    def blocks(self, count: int) -> Iterator[tuple[int, list[bytes]]]:
        """Cuts the lines into `count` equal blocks, each with the number of its first pair."""
        lines = self.lines()
        for number in range(count):
            first, end = (self.size * at // count for at in (number, number + 1))
            yield first, list(islice(lines, end - first))

    def sample(self, most: int) -> Iterator[TextPair]:
        """Up to `most` pairs, at even distances."""
        return map(pair_of, islice(self.lines(), 0, None, max(-(-self.size // most), 1)))

    def pairs(self, stage: str = "", progress: Progress = ignore_progress) -> Iterator[TextPair]:
        for number, line in enumerate(self.lines()):
            if number % _PROGRESS_EVERY == 0:
                progress(stage, number, self.size)
            yield pair_of(line)

    def oldest_first(self) -> Iterator[TextPair]:
        """The pairs by their own dates or else their files'. Undated ones come last, in order."""
        offsets, dates = array("q", [0]), array("q")
        with self.path.open("rb") as copy:
            for line in copy:
                pair = pair_of(line)
                offsets.append(offsets[-1] + len(line))
                dates.append(pair.date or pair.file_date or _UNDATED)
            for number in np.argsort(dates, kind="stable"):
                copy.seek(offsets[number])
                yield pair_of(copy.readline())


def pair_of(line: bytes) -> TextPair:
    arrays = line.decode(errors="surrogatepass").replace("\t", ",")
    (source, target, alignments, fault), (where, context, date, file_date) = json.loads(
        f"[{arrays}]"
    )
    return TextPair(source, (target,), tuple(alignments), where, context, date, file_date, fault)
