"""Quality, speed and memory over beam sizes."""

import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from hiero.corpus.lines import read_lines
from hiero.model.model import Model
from hiero.tools.benchmarks.harness.comparison import BEAM, System, compare
from hiero.tools.benchmarks.harness.memory import MEMORY_COLUMNS, language_models
from hiero.tools.benchmarks.harness.options import (
    FILE,
    MODEL,
    numbers,
    runs_option,
    source_option,
)
from hiero.tools.benchmarks.harness.plot import plot
from hiero.tools.benchmarks.harness.running import HIERO
from hiero.tools.benchmarks.harness.tables import is_raw, print_table

_OPTIONS = ("--workers", "1", "--beam", BEAM)


@click.command()
@click.argument("models", metavar="MODEL...", type=MODEL, nargs=-1)
@source_option
@click.option("--reference", type=FILE, required=True)
@click.option("--beams", type=numbers, default="10,30,100,300", show_default=True)
@click.option(
    "--peer",
    "peers",
    type=(str, str),
    multiple=True,
    metavar="NAME COMMAND",
    help=f"Another decoder, with {BEAM} where its beam size goes. May repeat.",
)
@click.option("--peer-beams", type=numbers, default="10,30,100,300,1000", show_default=True)
@click.option("--peer-lm", "peer_lms", type=FILE, multiple=True, help="Counted apart, as ours is.")
@click.option("--plot", "plot_path", type=click.Path(path_type=Path), help="An SVG to write.")
@runs_option
def curve(
    models: tuple[Path, ...],
    source: Path,
    reference: Path,
    beams: tuple[int, ...],
    peers: tuple[tuple[str, str], ...],
    peer_beams: tuple[int, ...],
    peer_lms: tuple[Path, ...],
    plot_path: Path | None,
    runs: int,
) -> None:
    """BLEU, speed and memory over beam sizes, for each MODEL and each peer."""
    systems = [
        *(
            System(f"hiero {model.name}", (HIERO, "translate", str(model), *_OPTIONS), beams)
            for model in models
        ),
        *(System(name, tuple(shlex.split(command)), peer_beams) for name, command in peers),
    ]
    lms = [*peer_lms, *(lm for model in models for lm in language_models(model))]
    points = []
    raw = any(map(_takes_raw_text, models))

    def rows() -> Iterator[Sequence[object]]:
        for point in compare(systems, source, list(read_lines(reference)), lms, runs, raw):
            points.append(point)
            figures = (f"{point.bleu:.2f}", f"{point.speed:,.0f}", f"{point.start_seconds:.2f}")
            yield point.system, point.beam, *figures, *point.memory.megabytes()

    columns = ("System", "Beam", "BLEU", "Sentences a CPU-s", "Start-up CPU-s", *MEMORY_COLUMNS)
    print_table(columns, rows())
    if plot_path:
        plot(points, plot_path)


def _takes_raw_text(model: Path) -> bool:
    with Model(model) as opened:
        return is_raw(opened)
