"""`hiero lm`: estimate a language model."""

from collections.abc import Iterator
from pathlib import Path

import click

from hiero.errors import HieroError, InputError
from hiero.resources import Resources
from hiero.tools.commands.options import resource_options
from hiero.tools.progress import say


@click.command()
@click.argument("text", type=click.Path(path_type=Path))
@click.option("--order", type=int, default=5, show_default=True, help="Longest n-gram, 2 to 6.")
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    required=True,
    help="ARPA if the name ends in .arpa, else a KenLM binary.",
)
@click.option("--encoding", help="The encoding of TEXT, if it is not UTF-8 or UTF-16.")
@resource_options
def command(
    text: Path, order: int, output: Path, encoding: str | None, resources: Resources
) -> None:
    """Estimate a modified Kneser-Ney language model.

    TEXT is tokenised, with one sentence on each line. Blank lines are skipped.
    """
    from hiero.lm.estimation import estimate

    if output.exists() and text.exists() and output.samefile(text):
        raise InputError(f"{output}: the output would replace the text")
    if output.exists() and not output.is_file():
        raise InputError(f"{output}: the output must be an ordinary file")
    if output.suffix in (".gz", ".xz", ".bz2", ".zst"):
        raise InputError(f"{output}: the output is not compressed; name it .arpa or .bin")
    try:
        summary = estimate(_sentences(text, encoding), order, output, resources)
    except OSError as error:
        raise HieroError(
            f"cannot write {output} or its temporary files: {error.strerror}"
        ) from error
    if summary.used_fallback:
        say("The text is too small or too regular to estimate discounts; used fallback discounts.")
    sizes = ", ".join(f"{count:,} {n}-grams" for n, count in enumerate(summary.counts, 1))
    say(f"Wrote {output}: {sizes}.")


def _sentences(text: Path, encoding: str | None) -> Iterator[tuple[str, ...]]:
    from hiero.corpus.lines import read_lines, split_words

    sentences = filter(None, map(split_words, read_lines(text, encoding)))
    first = next(sentences, None)
    if first is None:
        raise InputError(f"{text}: there are no words to estimate a language model from")
    yield first
    yield from sentences
