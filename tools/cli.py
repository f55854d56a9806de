"""The `hiero` command."""

import importlib

import click

from hiero.errors import HieroError

COMMANDS = (
    "train",
    "translate",
    "serve",
    "update",
    "compact",
    "tune",
    "score",
    "lm",
    "rules",
    "explain",
    "glossary",
    "ban",
    "export",
    "import",
    "info",
    "check",
    "head-finalize",
)


class Commands(click.Group):
    """Imports a subcommand only when it runs, since start-up time counts."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = {"import": "import_"}.get(cmd_name, cmd_name.replace("-", "_"))
        command: click.Command = importlib.import_module(f"hiero.tools.commands.{module}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except HieroError as error:
            raise click.ClickException(str(error)) from error


@click.group(cls=Commands)
@click.version_option(package_name="hiero-mt", prog_name="hiero")
def main() -> None:
    """Statistical machine translation that learns while it runs."""
