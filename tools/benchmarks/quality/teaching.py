"""What lessons gain and cost in quality. Each benchmark works on a copy of its model."""

import re
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import Path

import click

from hiero.corpus.inputs import TextPair
from hiero.corpus.lines import read_lines
from hiero.model.model import Model
from hiero.model.teaching import forget, learn
from hiero.tools.benchmarks.harness import options
from hiero.tools.benchmarks.harness.tables import bleu, is_raw, print_table
from hiero.tools.benchmarks.speed.updating import learnable

_LATER_SENTENCES = 20


@click.command("post-editing")
@options.model_argument
@options.source_option
@options.target_option
def post_editing(model: Path, source: Path, target: Path) -> None:
    """BLEU with and without learning each reference after translating its source."""

    def translations(opened: Model, pairs: Sequence[TextPair], learns: bool) -> Iterator[str]:
        for pair in pairs:
            yield opened.translate(pair.source).text
            if learns:
                learn(opened.project, pair, 1)

    with options.scratch_copy(model) as copy, Model(copy) as opened:
        pairs = learnable(opened, source, target)
        references = [pair.targets[0] for pair in pairs]
        scores = [
            f"{bleu(list(translations(opened, pairs, learns)), references, is_raw(opened)):.2f}"
            for learns in (False, True)
        ]
    print_table(("Sentences", "BLEU", "BLEU when learning"), [(f"{len(pairs):,}", *scores)])


@click.command()
@options.model_argument
@options.source_option
@options.target_option
@click.option("--old", type=(options.FILE, options.FILE), required=True, metavar="SOURCE TARGET")
@click.option("--corrections", type=click.IntRange(1), default=100, show_default=True)
def drift(
    model: Path, source: Path, target: Path, old: tuple[Path, Path], corrections: int
) -> None:
    """BLEU on the old test set, before and after corrections in another domain."""
    with options.scratch_copy(model) as copy, Model(copy) as opened:
        pairs = learnable(opened, *old)

        def score() -> str:
            found = [opened.translate(pair.source).text for pair in pairs]
            return f"{bleu(found, [pair.targets[0] for pair in pairs], is_raw(opened)):.2f}"

        before = score()
        for pair in learnable(opened, source, target)[:corrections]:
            learn(opened.project, pair, 1)
        print_table(("BLEU before", "BLEU after"), [(before, score())])


@click.command()
@options.model_argument
@options.source_option
@options.target_option
@click.option(
    "--terms",
    "path",
    type=options.FILE,
    help="Tab-separated: term, usual translation, new one. Default: model-written, en-de.",
)
def terms(model: Path, source: Path, target: Path, path: Path | None) -> None:
    """Teach one pair with a term's translation replaced; count later sentences that follow."""
    rows = []
    followed = total = 0
    with options.scratch_copy(model) as copy, Model(copy) as opened:
        pairs = learnable(opened, source, target)
        for line in read_lines(path or Path(str(files(__package__) / "terms.en-de.tsv"))):
            term, usual, new = line.split("\t")
            having = [pair for pair in pairs if _word(term).search(pair.source)]
            taught = next((pair for pair in having if _word(usual).search(pair.targets[0])), None)
            later = [pair.source for pair in having if pair != taught][:_LATER_SENTENCES]
            if not (taught and later):
                continue
            lesson = TextPair(taught.source, (_word(usual).sub(new, taught.targets[0]),))
            learn(opened.project, lesson, 1)
            count = sum(new.casefold() in opened.translate(one).text.casefold() for one in later)
            forget(opened.project, lesson)
            rows.append((f"{term}: {new}", len(later), f"{count / len(later):.0%}"))
            followed, total = followed + count, total + len(later)
    rows.append(("All", total, f"{followed / max(total, 1):.0%}"))
    print_table(("Term", "Later sentences", "Following"), rows)


def _word(text: str) -> re.Pattern[str]:
    """Matches `text` as a whole word, but not inside an option, a path or a file name."""
    return re.compile(rf"(?<![\w/.=<-]){re.escape(text)}(?![\w/=>-]|\.\w)", re.IGNORECASE)
