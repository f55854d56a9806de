"""Whether memory keeps to its budget, and time stays linear, on the largest permitted inputs."""

import json
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import cycle, islice
from pathlib import Path

import click

from hiero.corpus.inputs import TextPair
from hiero.corpus.lines import read_lines
from hiero.daemon.protocol.limits import MAX_LINE_BYTES
from hiero.model.editing import edit_glossary
from hiero.model.model import Model
from hiero.model.updating import add_pairs, remove_pairs
from hiero.tools.benchmarks.harness.latency import cpu_seconds
from hiero.tools.benchmarks.harness.options import model_argument, scratch_copy, source_option
from hiero.tools.benchmarks.harness.running import HIERO, run
from hiero.tools.benchmarks.harness.tables import print_table
from hiero.tools.options.resources import Size

_SHAPES: Mapping[str, tuple[str, Mapping[str, object]]] = {
    "numbers and tabs": ("12\t345\t", {}),
    "numbers and spaces": ("1 ", {}),
    "numbers and commas": ("1,;", {}),
    "one word": ("a", {}),
    "one address": ("http://a.b/c", {}),
    "combining marks": ("\u0301\u0323", {}),
    "emoji": ("🎉 ", {}),
    "brackets": ("( ", {}),
    "entities": ("&quot;", {}),
    "tags": ("<b>1</b>", {}),
    "a page": ("<p><a href='/some/where.html'>1234567890</a> 1234567890 1234567890</p>", {}),
    "Markdown blocks": ("1\n\n", {"format": "markdown"}),
    "Markdown cells": ("|1|2|\n|-|-|\n", {"format": "markdown"}),
    "explained numbers": ("1\t", {"explain": True}),
    "listed numbers": ("1\t", {"nbest": 4}),
}
"""What each line repeats, and its other fields."""
_LETTERS = str.maketrans("0123456789", "abcdefghij")


@click.command("long-lines")
@model_argument
@source_option
@click.option("--memory", type=Size(), default="150M", show_default=True)
@click.option("--line", "size", type=Size(), default=str(MAX_LINE_BYTES), help="Its size.")
@click.option("--prose/--no-prose", default=True, help="Also SOURCE's text as one line.")
def long_lines(model: Path, source: Path, memory: int, size: int, prose: bool) -> None:
    """Peak memory for one long line of each shape, after SOURCE has filled the caches."""
    lines = list(read_lines(source))
    shapes = {**_SHAPES, **({"prose": (" ".join(lines) + " ", {})} if prose else {})}

    def rows(requests: Path) -> Iterator[Sequence[object]]:
        for name, (unit, fields) in shapes.items():
            with requests.open("wb") as file:
                file.writelines(_line({"text": line}) for line in lines)
                file.write(_line({"text": _repeated(unit, size), **fields}))
            options = "--format", "jsonl", "--workers", "1", "--memory", str(memory)
            result = run([HIERO, "translate", str(model), *options], requests)
            error = json.loads(result.output.rstrip("\n").rpartition("\n")[2]).get("error")
            peak = f"{result.memory.resident / 2**20:,.0f}"
            yield name, error["code"] if error else "translated", peak, f"{result.cpu_seconds:,.1f}"

    with tempfile.TemporaryDirectory() as folder:
        print_table(("Line", "Reply", "Peak MiB", "CPU-s"), rows(Path(folder, "requests")))


@click.command()
@model_argument
@click.option("--scale", type=float, default=1.0, help="Multiplies every size.")
def growth(model: Path, scale: float) -> None:
    """CPU time of what could be quadratic, at a usual size and at ten times that."""
    cases: Mapping[str, tuple[int, Callable[[Model, int], float]]] = {
        "Removing lessons that differ in a number": (1000, _removing),
        "100 sentences, with terms that share their first word": (2000, _with_terms),
        "Translating and learning a run of combining marks": (6000, _combining),
    }

    def row(name: str) -> Sequence[object]:
        usual, measure = cases[name]
        size, seconds = max(int(usual * scale), 1), []
        for factor in (1, 10):
            with scratch_copy(model) as copy, Model(copy) as opened:
                opened.learn("The file", "x")  # Everything is loaded before the clock starts.
                opened.translate("The file is (too) large.")
                seconds.append(measure(opened, size * factor))
        ratio = seconds[1] / max(seconds[0], 1e-6)
        return name, f"{size:,}", *(f"{one:.3f}" for one in seconds), f"{ratio:.1f}"

    print_table(("Job", "Size", "CPU-s", "At ten times", "Ratio"), map(row, cases))


def _removing(model: Model, size: int) -> float:
    pairs = [TextPair(f"Error {n}", (f"Fehler {n}",)) for n in range(size)]
    add_pairs(model.project, pairs, kind="lesson")
    return cpu_seconds(remove_pairs, model.project, pairs)


def _with_terms(model: Model, size: int) -> float:
    names = (f"{n:06}".translate(_LETTERS) for n in range(size))
    edit_glossary(model.project, (TextPair(f"file {name}", (name.upper(),)) for name in names))
    return sum(cpu_seconds(model.translate, "The file is too large.") for _ in range(100))


def _combining(model: Model, size: int) -> float:
    text = "Open a" + "\u0301\u0323" * (size // 2)
    return cpu_seconds(model.translate, text) + cpu_seconds(model.learn, text, "x")


def _line(request: Mapping[str, object]) -> bytes:
    return json.dumps(request, ensure_ascii=False).encode() + b"\n"


def _repeated(unit: str, size: int) -> str:
    """As much of `unit`, repeated, as fits in a request of `size` bytes."""
    each = len(_line({"text": unit})) - len(_line({"text": ""}))
    characters = (size - 100) * len(unit) // each
    return "".join(islice(cycle(unit), characters))
