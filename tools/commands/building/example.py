"""`hiero example`."""

import shutil
from dataclasses import astuple
from pathlib import Path

import click

from hiero.errors import InputError
from hiero.tools.example import Example


@click.command("example")
@click.argument("folder", type=click.Path(path_type=Path))
def command(folder: Path) -> None:
    """Copy a small Spanish-English corpus into FOLDER, to try hiero on."""
    copies = {folder / original.name: original for original in astuple(Example())}
    for copy, original in copies.items():
        if copy.exists() and copy.read_bytes() != original.read_bytes():
            raise InputError(f"{copy}: a different file is already there; name another folder")
    folder.mkdir(parents=True, exist_ok=True)
    for copy, original in copies.items():
        if not copy.exists():
            shutil.copyfile(original, copy)
    click.echo(f"Copied to {folder}: {' '.join(copy.name for copy in copies)}", err=True)
