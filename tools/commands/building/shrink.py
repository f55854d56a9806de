"""`hiero shrink`."""

from pathlib import Path

import click

from hiero.resources import Resources
from hiero.tools.options.resources import Size, resource_options


@click.command("shrink")
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("copy", type=click.Path(path_type=Path))
@click.option(
    "--size", type=Size(), required=True, help="The most that COPY may take, such as 150M."
)
@click.option("--force", is_flag=True, help="Replace a model at COPY.")
@resource_options
def command(model: Path, copy: Path, size: int, force: bool, resources: Resources) -> None:
    """Write a small copy of MODEL, with its most significant rules.

    The copy translates and takes lessons. It has no corpus, so it cannot be updated.
    """
    from hiero.errors import InputError
    from hiero.model.model import Model
    from hiero.pipelines.shrinking.language_models import file_size
    from hiero.pipelines.shrinking.pipeline import shrink

    with Model(model) as opened:
        if opened.project.is_separate:
            raise InputError(
                f"{model}: a project is small already; shrink its base {opened.base.folder.path}, "
                f"and then run `hiero update {model} --base {copy}`"
            )
        before = opened.stats()["rules"]
        rules = shrink(opened.base, copy, size, resources, force)
    megabytes = file_size(copy) / 1e6
    click.echo(f"Wrote {copy}: {rules:,} of {before:,} rules, {megabytes:,.1f} MB.", err=True)
