"""`hiero lm`: estimate a language model."""

import re
from collections.abc import Iterator
from pathlib import Path

import click
from click.core import ParameterSource

from hiero.errors import HieroError, InputError
from hiero.lm.forms import VALUE_BITS, Form, Layout
from hiero.resources import Resources
from hiero.tools.options.resources import resource_options
from hiero.tools.progress import say


def _thresholds(ctx: click.Context, param: click.Parameter, text: str | None) -> tuple[int, ...]:
    if text is not None and not re.fullmatch(r"[0-9]{1,9}([, ]+[0-9]{1,9})*", text):
        raise click.BadParameter(f"{text!r} is not a list of counts such as 0,0,1")
    return tuple(map(int, re.findall("[0-9]+", text or "")))


@click.command()
@click.argument("text", type=click.Path(path_type=Path))
@click.option("--order", type=int, default=5, show_default=True, help="Longest n-gram, 2 to 6.")
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    required=True,
    help="ARPA if the name ends in .arpa, else a KenLM binary.",
)
@click.option(
    "--layout",
    type=click.Choice(["probing", "trie"]),
    help="A trie takes under half the space, and is a little slower. "
    "[default: trie with --bits, else probing]",
)
@click.option(
    "--bits",
    type=click.IntRange(VALUE_BITS[0], VALUE_BITS[-1]),
    metavar="N",
    help="Quantise a trie's probabilities and backoffs to N bits; 8 halves it again.",
)
@click.option(
    "--prune",
    callback=_thresholds,
    metavar="N,N,...",
    help="Leave out n-grams seen at most this often, by length; the last number repeats. "
    "0,0,1 drops those of three or more words that were seen once.",
)
@click.option("--from-arpa", is_flag=True, help="TEXT is an ARPA file to make a binary of.")
@click.option("--encoding", help="The encoding of TEXT, if it is not UTF-8 or UTF-16.")
@resource_options
def command(
    text: Path,
    order: int,
    output: Path,
    layout: Layout | None,
    bits: int | None,
    prune: tuple[int, ...],
    from_arpa: bool,
    encoding: str | None,
    resources: Resources,
) -> None:
    """Estimate a modified Kneser-Ney language model.

    TEXT is tokenised, with one sentence on each line. Blank lines are skipped.
    """
    from hiero.lm.estimating.estimation import estimate
    from hiero.lm.loading import install

    if output.suffix == ".arpa" and (layout or bits or from_arpa):
        raise click.UsageError("--layout, --bits and --from-arpa write a binary; name it .bin")
    has_order = click.get_current_context().get_parameter_source("order") != ParameterSource.DEFAULT
    if from_arpa and (prune or encoding or has_order):
        raise click.UsageError("--order, --prune and --encoding need text, not --from-arpa")
    if len(prune) > order:
        raise click.UsageError(f"--prune has {len(prune)} numbers, but the order is {order}")
    try:
        form = Form(layout or ("trie" if bits else "probing"), bits, prune)
    except InputError as error:
        raise click.UsageError(str(error)) from error
    if output.exists() and text.exists() and output.samefile(text):
        raise InputError(f"{output}: the output would replace the text")
    if output.exists() and not output.is_file():
        raise InputError(f"{output}: the output must be an ordinary file")
    if output.suffix in (".gz", ".xz", ".bz2", ".zst"):
        raise InputError(f"{output}: the output is not compressed; name it .arpa or .bin")
    try:
        if from_arpa:
            install(text, output, resources, form)
            say(f"Wrote {output}: {form}.")
            return
        summary = estimate(_sentences(text, encoding), order, output, resources, form)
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
    if first in (("\\data\\",), ("iARPA",)):
        raise InputError(f"{text}: this is an ARPA file, not text; convert it with --from-arpa")
    yield first
    yield from sentences
