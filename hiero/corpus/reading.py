"""Sentence pairs from the files that a user names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from hiero.corpus.lines import is_blank, read_lines
from hiero.corpus.parallel import Count, in_step
from hiero.errors import InputError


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
    if files.corpus is not None:
        languages = (source_lang, target_lang) if source_lang and target_lang else None
        return _read_one_file(files.corpus, files, languages)
    if files.source is None or not files.targets:
        raise InputError("a corpus needs a source file and a target file, or one file with both")
    return _read_side_files(files.source, files)


def read_parallel(paths: Sequence[Path], encoding: str | None = None) -> Iterator[tuple[str, ...]]:
    """One line of each file at a time. Blank lines at a file's end do not count."""
    lines = [read_lines(path, encoding) for path in paths]
    return in_step(lines, [Count(str(path)) for path in paths], is_blank)


def read_scored(
    hypotheses: Sequence[Path],
    references: Sequence[Path],
    encoding: str | None = None,
    columns: tuple[str, str] | None = None,
) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Each sentence's hypotheses and references. A reference file may hold both sides."""
    from hiero.corpus.bitext.kinds import read_bitext

    def targets(path: Path) -> Iterator[str]:
        files = CorpusFiles(corpus=path, encoding=encoding, columns=columns)
        return (pair.targets[0] for pair in read_bitext(path, files, None, may_be_plain=True))

    lines = [*(read_lines(path, encoding) for path in hypotheses), *map(targets, references)]
    counts = [Count(str(path)) for path in (*hypotheses, *references)]
    for row in in_step(lines, counts, is_blank):
        yield row[: len(hypotheses)], row[len(hypotheses) :]


def _read_side_files(source: Path, files: CorpusFiles) -> Iterator[TextPair]:
    paths = (source, *files.targets, *files.alignments)
    first_alignment = 1 + len(files.targets)
    for number, row in enumerate(read_parallel(paths, files.encoding), 1):
        yield TextPair(row[0], row[1:first_alignment], row[first_alignment:], f"{source}:{number}")


def _read_one_file(
    path: Path, files: CorpusFiles, languages: tuple[str, str] | None
) -> Iterator[TextPair]:
    from hiero.corpus.bitext.kinds import read_bitext

    def alignments(file: Path) -> Iterator[TextPair]:
        return (TextPair("", (), (line,)) for line in read_lines(file, files.encoding))

    inputs = [read_bitext(path, files, languages), *map(alignments, files.alignments)]
    counts = [Count(str(path), "pair"), *(Count(str(file)) for file in files.alignments)]
    for pair, *rest in in_step(inputs, counts, _is_empty):
        if rest:
            pair = replace(pair, alignments=tuple(other.alignments[0] for other in rest))
        yield pair


def _is_empty(pair: TextPair) -> bool:
    return all(map(is_blank, (pair.source, *pair.targets, *pair.alignments)))
