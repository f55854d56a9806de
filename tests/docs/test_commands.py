"""The manual's Commands page matches what the commands' definitions generate."""

from pathlib import Path

import click
import pytest

from hiero.tools.cli import main
from hiero.tools.manual import PAGE, commands_page


def test_the_page_is_up_to_date():
    written = (Path(__file__).parents[2] / PAGE).read_text(encoding="utf-8")
    assert written == commands_page(main), "run `python -m hiero.tools.manual`"


@pytest.mark.parametrize("name", main.list_commands(None))
def test_each_command_and_option_has_help(name):
    command = main.get_command(click.Context(main), name)
    options = [param for param in command.params if isinstance(param, click.Option)]
    assert command.help and all(option.help for option in options)


def test_a_new_command_gets_its_section():
    @click.group()
    def group():
        pass

    @group.command(context_settings={"show_default": True})
    @click.argument("model")
    @click.option("--size", type=click.IntRange(1, 9), default=3, help="How many.")
    @click.option("--form", type=click.Choice(["a", "b"]), help="Keeps <b>, `<i>` and |||.")
    @click.option("--secret", hidden=True)
    def polish(**_):
        """Polish MODEL."""

    assert commands_page(group).partition("## ")[2].splitlines() == [
        "polish",
        "",
        "`hiero polish MODEL`: Polish MODEL.",
        "",
        "| Option | Meaning |",
        "|---|---|",
        "| `--size N` | How many. [default: 3; 1<=x<=9] |",
        r"| `--form [a\|b]` | Keeps \<b>, `<i>` and \|\|\|. |",
    ]


def test_an_option_is_shared_only_where_it_means_the_same():
    def command(name, size):
        options = click.Option(["--fast"], help="Hurry."), click.Option(["--size"], help=size)
        return click.Command(name, params=list(options))

    page = commands_page(click.Group(commands=[command("a", "Bytes."), command("b", "Words.")]))
    own, shared = page.split("## Shared options")
    assert shared.splitlines()[4:] == ["| `--fast TEXT` | Hurry. | a, b |"]
    assert own.count("(#shared-options): `--fast`.") == 2
    assert "Bytes." in own and "Words." in own and "Hurry." not in own
