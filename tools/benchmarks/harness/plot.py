"""Draws BLEU against speed."""

from collections.abc import Sequence
from itertools import cycle, groupby
from pathlib import Path

from hiero.tools.benchmarks.harness.comparison import Point


def plot(points: Sequence[Point], path: Path) -> None:
    """Writes an SVG with a line for each system, its points labelled with their beams."""
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullFormatter

    figure = Figure(figsize=(7.5, 4.5), layout="constrained")
    axes = figure.subplots(subplot_kw={"xscale": "log"})
    by_system = groupby(points, key=lambda point: point.system)
    for (name, group), marker in zip(by_system, cycle("os^Dv"), strict=False):
        curve = list(group)
        axes.plot([p.speed for p in curve], [p.bleu for p in curve], marker=marker, label=name)
        for point in curve:
            place = (point.speed, point.bleu)
            axes.annotate(str(point.beam), place, (4, 5), textcoords="offset points", fontsize=8)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel="Sentences a CPU-second (points show the beam)", ylabel="BLEU")
    axes.grid(alpha=0.3)
    axes.legend()
    # Text stays text, and the same points give the same file.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "hiero"}):
        figure.savefig(path, format="svg", metadata={"Date": None, "Creator": None})
