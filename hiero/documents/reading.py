"""Reading sentence pairs from the files that a user names. Commands start here.

The formats are imported only when needed, since a corpus in plain files uses none.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from hiero.corpus.inputs import CorpusFiles, TextPair
from hiero.corpus.lines import is_blank, read_lines
from hiero.corpus.parallel import InputName, in_step, read_parallel
from hiero.errors import InputError


def read_pairs(
    files: CorpusFiles,
    source_lang: str | None = None,
    target_lang: str | None = None,
    report: Callable[[str], None] = lambda _: None,
    *,
    as_formerly: bool = False,
    are_terms: bool = False,
    is_lenient: bool = False,
) -> Iterator[TextPair]:
    """Reads each file once. Pairs with an empty side are yielded, for the caller to count.

    Inline codes become tags only if both languages are given, since tokenised text has no tags,
    and never in terms. `report` is told which files were read and skipped. `as_formerly` reads as
    hiero 0.1 did, and `is_lenient` reads past bad lines and bytes.
    """
    is_keyed = _is_keyed(files)
    if files.corpora or is_keyed:
        from hiero.documents.collection import CorpusReader
        from hiero.documents.document import ReadOptions

        languages = (source_lang, target_lang) if source_lang and target_lang else None
        tags = bool(languages) and not are_terms
        options = ReadOptions(
            files.encoding, files.columns, languages, tags, as_formerly, are_terms, is_lenient
        )
        reader = CorpusReader(options, report)
        if is_keyed and files.source:
            return _with_alignments(reader.read_keyed(files.source, files.targets[0]), files)
        return _with_alignments(reader.read(files.corpora), files)
    if files.source is None or not files.targets:
        raise InputError("a corpus needs a source file and a target file, or one file with both")
    return _read_side_files(files.source, files, is_lenient)


def read_scored(
    hypotheses: Sequence[Path],
    references: Sequence[Path],
    encoding: str | None = None,
    columns: tuple[str, str] | None = None,
) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Yields (hypotheses, references) for each sentence. A reference file may be bilingual."""
    from hiero.documents.collection import CorpusReader
    from hiero.documents.document import ReadOptions

    def targets(path: Path) -> Iterator[str]:
        reader = CorpusReader(ReadOptions(encoding, columns), lambda _: None, may_be_plain=True)
        return (pair.targets[0] for pair in reader.read([path]))

    lines = [*(read_lines(path, encoding) for path in hypotheses), *map(targets, references)]
    names = [InputName(str(path)) for path in (*hypotheses, *references)]
    for row in in_step(lines, names, is_blank):
        yield row[: len(hypotheses)], row[len(hypotheses) :]


def _is_keyed(files: CorpusFiles) -> bool:
    """Whether the source and the target are an app's files, and not a sentence a line."""
    # No app's format has a suffix as short as a language's, so `train.en` imports no format.
    if not (files.source and len(files.targets) == 1) or len(files.source.suffix) <= len(".en"):
        return False
    from hiero.documents.detection import keyed_format_at

    return bool(keyed_format_at(files.source))


def _read_side_files(source: Path, files: CorpusFiles, is_lenient: bool) -> Iterator[TextPair]:
    paths = (source, *files.targets, *files.alignments)
    first_alignment = 1 + len(files.targets)
    for number, row in enumerate(read_parallel(paths, files.encoding, is_lenient=is_lenient), 1):
        yield TextPair(row[0], row[1:first_alignment], row[first_alignment:], f"{source}:{number}")


def _with_alignments(pairs: Iterator[TextPair], files: CorpusFiles) -> Iterator[TextPair]:
    def alignments(file: Path) -> Iterator[TextPair]:
        return (TextPair("", (), (line,)) for line in read_lines(file, files.encoding))

    inputs = [pairs, *map(alignments, files.alignments)]
    names = [InputName(files.name, "pair"), *(InputName(str(file)) for file in files.alignments)]
    for pair, *rest in in_step(inputs, names, _is_empty):
        if rest:
            pair = replace(pair, alignments=tuple(other.alignments[0] for other in rest))
        yield pair


def _is_empty(pair: TextPair) -> bool:
    return all(map(is_blank, (pair.source, *pair.targets, *pair.alignments)))
