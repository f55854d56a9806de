"""`hiero attach`."""

from pathlib import Path

import click

from hiero.tools.progress import say


@click.command("attach")
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("neural", type=click.Path(path_type=Path), required=False)
@click.option("--prefix", default="", help="Text before each source, such as T5's instruction.")
@click.option("--source-token", default="", help="A token before each source, such as eng_Latn.")
@click.option("--target-token", default="", help="A token before each translation.")
@click.option("--remove", is_flag=True, help="Detach the neural model.")
def command(model: Path, neural: Path | None, remove: bool, **texts: str) -> None:
    """Give MODEL a second opinion: the CTranslate2 model in the folder NEURAL.

    The folder stays where it is. This needs the extra `neural`, and downloads nothing.
    """
    if remove == (neural is not None) or (remove and any(texts.values())):
        raise click.UsageError("give either NEURAL or --remove")
    from hiero.pipelines.attaching import attach, detach
    from hiero.scorers.neural.attachment import Attachment

    if neural is None:
        detach(model)
        say(f"Detached. If {model} was tuned with the neural model, tune it again.")
    else:
        attach(model, Attachment(neural, **texts))
        say(f"Attached {neural}. `hiero tune` finds how far to trust it.")
