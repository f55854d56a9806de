"""`hiero check`."""

from pathlib import Path

import click


@click.command("check")
@click.argument("model", type=click.Path(path_type=Path))
@click.option(
    "--record",
    is_flag=True,
    help="Then record checksums: for a model that has none, or after you have changed its files.",
)
def command(model: Path, record: bool) -> None:
    """Verify every file, block, count and taught text of a model."""
    from hiero.model.files.folder import ModelFolder
    from hiero.model.model import Model
    from hiero.pipelines.checking import check
    from hiero.pipelines.checking_files import check_files, check_weights, record_checksums
    from hiero.tools.progress import progress_display, say

    check_files(ModelFolder(model), say, accepts=record)
    with Model(model) as opened, progress_display() as progress:
        project = opened.project
        if record:
            project.load_all()
            record_checksums(project)
        check_weights(project)
        check(project, progress)
        stats, base = opened.stats(), project.base.folder
    if project.is_separate:
        check_files(base, say, accepts=False)
        click.echo(f"ok: {stats['taught_pairs']:,} pairs, and the files of the base {base.path}")
    else:
        click.echo(f"ok: {stats['rules']:,} rules from {stats['pairs']:,} pairs")
