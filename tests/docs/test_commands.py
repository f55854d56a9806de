"""docs/commands.md names every command and flag, and no others."""

import re
from pathlib import Path

import click
import pytest

from hiero.tools.cli import COMMANDS, main

PAGE = (Path(__file__).parents[2] / "docs/commands.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^## (.+)\n((?:(?!## ).*\n)*)", PAGE, re.MULTILINE))


def documented_flags(title):
    """Those in the first column of a section's table, and of the shared sections it links to."""
    cells = re.findall(r"^\| (`.*?) \| ", SECTIONS[title], re.MULTILINE)
    flags = set(re.findall(r"--[a-z-]+", " ".join(cells)))
    for shared in re.findall(r"\]\(#([a-z]+-options)\)", SECTIONS[title]):
        flags |= documented_flags(shared.replace("-", " ").capitalize())
    return flags


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_help_and_its_flags_are_documented(name):
    command = main.get_command(click.Context(main), name)
    options = [param for param in command.params if isinstance(param, click.Option)]
    assert command.help and all(option.help for option in options)
    flags = {flag for option in options for flag in (*option.opts, *option.secondary_opts)}
    assert documented_flags(name) == {flag for flag in flags if flag.startswith("--")}


def test_links_between_pages_lead_somewhere():
    root = Path(__file__).parents[2]
    for page in (root / "README.md", *root.glob("docs/*.md")):
        for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
