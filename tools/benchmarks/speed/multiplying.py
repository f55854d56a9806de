"""A synthetic corpus of any size."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import click

from hiero.corpus.lines import read_lines, split_words
from hiero.tools.benchmarks.harness import options
from hiero.tools.benchmarks.harness.tables import print_table

_MARKS = "αβγδεζηθικλμνξοπρστυφχψω"
"""A copy's words end with the digits of its number, written in these letters."""


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--source", type=options.FILE, required=True, help="Tokenised text.")
@options.target_option
@click.option("--test", type=(options.FILE, options.FILE), help="A source and a target to spread.")
@click.option("--copies", type=click.IntRange(1), default=10, show_default=True)
@click.option("--shared", type=click.IntRange(0), default=100, show_default=True)
def multiply(
    folder: Path,
    source: Path,
    target: Path,
    test: tuple[Path, Path] | None,
    copies: int,
    shared: int,
) -> None:
    """Write copies of a corpus to FOLDER, with the words of each but the first renamed.

    Punctuation and each side's --shared commonest words stay as they are, so that some source sides
    get rules from every copy. The lines of a --test set go to the copies in turn.
    """
    folder.mkdir(parents=True, exist_ok=True)
    rows = []
    for at, (side, path) in enumerate((("source", source), ("target", target))):
        counts = Counter(word for line in read_lines(path) for word in split_words(line))
        kept = {word for word, _ in counts.most_common(shared)}
        kept.update(word for word in counts if not any(map(str.isalnum, word)))
        lines = (_renamed(line, copy, kept) for copy in range(copies) for line in read_lines(path))
        written = _write(folder / f"train.{side}", lines)
        if test:
            spread = enumerate(read_lines(test[at]))
            _write(folder / f"test.{side}", (_renamed(one, n % copies, kept) for n, one in spread))
        words = len(kept) + copies * (len(counts) - len(kept))
        rows.append((side, f"{written:,}", f"{copies * counts.total():,}", f"{words:,}"))
    print_table(("Side", "Lines", "Words", "Distinct words"), rows)


def _renamed(line: str, copy: int, kept: set[str]) -> str:
    mark = ""
    while copy:
        copy, digit = divmod(copy, len(_MARKS))
        mark += _MARKS[digit]
    return " ".join([word if word in kept else word + mark for word in split_words(line)])


def _write(path: Path, lines: Iterable[str]) -> int:
    with path.open("w", encoding="utf-8") as file:
        return sum(1 for line in lines if file.write(f"{line}\n"))
