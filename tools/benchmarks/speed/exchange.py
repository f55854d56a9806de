"""What exporting and importing cost."""

import hashlib
import tempfile
from pathlib import Path

import click

from hiero.model.files.folder import ModelFolder
from hiero.tools.benchmarks.harness.options import FILE, model_argument, scratch_copy
from hiero.tools.benchmarks.harness.running import HIERO, Run, run
from hiero.tools.benchmarks.harness.tables import print_table


@click.command()
@model_argument
@click.option("--format", "format_name", type=click.Choice(["moses", "cdec"]), default="moses")
@click.option("--beside", type=FILE, help="Another version's `hiero`, which can open MODEL too.")
def exchange(model: Path, format_name: str, beside: Path | None) -> None:
    """Export MODEL's rules and import them again."""
    programs = {"This": HIERO} | ({"Other": str(beside.absolute())} if beside else {})
    rows, tables = [], set()
    for version, program in programs.items():
        with scratch_copy(model) as home, tempfile.TemporaryDirectory() as scratch:
            table, copy = Path(scratch, "rules"), Path(scratch, "copy")
            exported = run([program, "export", str(home), "--format", format_name], stdout=table)
            files = ("--rules", str(table), "--weights", str(ModelFolder(home).weights))
            imported = run([program, "import", str(copy), "--format", format_name, *files])
            with table.open("rb") as file:
                tables.add(hashlib.file_digest(file, "sha256").digest())
                file.seek(0)
                rules = sum(1 for _ in file)
            rows.append((version, "export", *_figures(exported, rules, table)))
            rows.append((version, "import", *_figures(imported, rules, ModelFolder(copy).grammar)))
    columns = ("Version", "Command", "Rules", "CPU-s", "Rules a CPU-s", "Peak MB", "Output MB")
    print_table(columns, rows)
    if beside:
        click.echo(f"\nThe two tables {'are the same' if len(tables) == 1 else 'differ'}.")


def _figures(result: Run, rules: int, output: Path) -> tuple[str, ...]:
    return (
        f"{rules:,}",
        f"{result.cpu_seconds:,.1f}",
        f"{rules / result.cpu_seconds:,.0f}",
        result.memory.megabytes()[0],
        f"{output.stat().st_size / 1e6:,.1f}",
    )
