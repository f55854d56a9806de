"""`hiero client`. It imports little, since a shell loop may run it for every line."""

import click

from hiero.tools.options.common import form_option


@click.command("client")
@click.argument("address")
@form_option
@click.option("--model", metavar="NAME", help="Which of the daemon's models translates text.")
@click.option("--then", metavar="NAME", help="Which of them translates that translation on.")
def command(address: str, form: str, model: str | None, then: str | None) -> None:
    """Pipe stdin through a running daemon.

    ADDRESS is a socket's path, PORT, HOST:PORT or http://HOST:PORT.
    """
    from hiero.daemon.piping import pipe_through

    models = {name: value for name, value in (("model", model), ("then", then)) if value}
    if models and form == "jsonl":
        raise click.UsageError("with --format jsonl, each request names its own models")
    if pipe_through(address, None if form == "jsonl" else models, _report):
        click.get_current_context().exit(1)


def _report(message: str) -> None:
    click.echo(message, err=True)
