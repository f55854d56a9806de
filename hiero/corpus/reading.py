"""Sentence pairs from the files that a user names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from hiero.corpus.lines import is_blank, read_lines
from hiero.corpus.parallel import Count, in_step


@dataclass(frozen=True, slots=True)
class TextPair:
    """A pair as it was read: not tokenised, and with its alignments not yet parsed."""

    source: str
    targets: tuple[str, ...]
    alignments: tuple[str, ...] = ()
    where: str = ""
    """`file:line`, for messages."""


@dataclass(frozen=True)
class CorpusFiles:
    """Either `source` and `targets`, a sentence a line, or one `corpus` that holds both."""

    source: Path | None = None
    targets: tuple[Path, ...] = ()
    alignments: tuple[Path, ...] = ()
    corpus: Path | None = None
    encoding: str | None = None
    columns: tuple[str, str] | None = None
    """The source's and the target's column in a table, or their languages in a TMX file."""


def read_pairs(
    files: CorpusFiles, source_lang: str | None = None, target_lang: str | None = None
) -> Iterator[TextPair]:
    """Reads each file once. Pairs with an empty side are yielded, for the caller to count."""
    assert files.source is not None
    paths = (files.source, *files.targets, *files.alignments)
    first_alignment = 1 + len(files.targets)
    for number, row in enumerate(read_parallel(paths, files.encoding), 1):
        yield TextPair(
            row[0], row[1:first_alignment], row[first_alignment:], f"{files.source}:{number}"
        )


def read_parallel(paths: Sequence[Path], encoding: str | None = None) -> Iterator[tuple[str, ...]]:
    """One line of each file at a time. Blank lines at a file's end do not count."""
    lines = [read_lines(path, encoding) for path in paths]
    return in_step(lines, [Count(str(path)) for path in paths], is_blank)
