"""What `--clean` saves when a third of a corpus is spoiled."""

import json
import random
import tempfile
from collections.abc import Sequence
from pathlib import Path

import click

from hiero.corpus.inputs import Cleaning, CorpusFiles
from hiero.corpus.lines import read_lines
from hiero.documents.reading import read_pairs
from hiero.model.model import Model
from hiero.pipelines.training.job import TrainingJob
from hiero.pipelines.training.pipeline import run_training
from hiero.resources import Resources
from hiero.screening.screen import Sides
from hiero.settings import ModelSettings
from hiero.tools.benchmarks.harness import options
from hiero.tools.benchmarks.harness.tables import bleu, print_table


@click.command()
@click.argument("corpus", type=options.FILE)
@click.argument("test", type=options.FILE)
@click.option("--languages", nargs=2, required=True, metavar="SOURCE TARGET")
@click.option("--foreign", type=options.FILE, required=True, help="Lines in a third language.")
def cleaning(corpus: Path, test: Path, languages: tuple[str, str], foreign: Path) -> None:
    """Spoil a third of CORPUS, half by a shift and half in scattered ways, and score on TEST."""
    pairs, tests = (
        [(one.source, one.targets[0]) for one in read if one.source and one.targets[0]]
        for read in (read_pairs(CorpusFiles(corpora=(p,)), *languages) for p in (corpus, test))
    )
    spoiled = _spoiled(pairs, list(read_lines(foreign)))
    dirty = [spoiled.get(at, pair) for at, pair in enumerate(pairs)]
    sound = [pair for at, pair in enumerate(pairs) if at not in spoiled]
    settings, rows = ModelSettings(source_lang=languages[0], target_lang=languages[1]), []
    for name, given, cleans in (
        ("The sound two thirds", sound, False),
        ("All", dirty, False),
        ("All, with `--clean`", dirty, True),
    ):
        with tempfile.TemporaryDirectory() as folder:
            records = (json.dumps({"source": source, "target": target}) for source, target in given)
            (file := Path(folder, "pairs.jsonl")).write_text("\n".join(records), encoding="ascii")
            job = TrainingJob(CorpusFiles(corpora=(file,)), settings, cleaning=Cleaning(cleans))
            summary = run_training(Path(folder, "model"), job, Resources(), lambda _: None)
            with Model(Path(folder, "model")) as model:
                found = [model.translate(source).text for source, _ in tests]
        score = bleu(found, [target for _, target in tests], raw=True)
        rows.append((name, f"{summary.pairs:,}", f"{score:.2f}"))
    print_table(("Trained on", "Pairs", "BLEU"), rows)


def _spoiled(pairs: Sequence[Sides], foreign: Sequence[str]) -> dict[int, Sides]:
    """The pairs that take the places of a third of the sound ones."""
    rng, sixth = random.Random(1), len(pairs) // 6
    found = {at: (pairs[at][0], pairs[at + 1][1]) for at in range(2 * sixth, 3 * sixth)}
    for at in rng.sample([at for at in range(len(pairs)) if at not in found], sixth):
        source, target = pairs[at]
        others = rng.choice(foreign), rng.choice(pairs)[1], f"{target} " * 5, f"{target} %d"
        found[at] = rng.choice([(target, source), (source, source), *((source, t) for t in others)])
    return found
