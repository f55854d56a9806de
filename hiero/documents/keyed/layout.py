"""Setting nodes of one file among those of another, with their comments and indentation."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hiero.documents.keyed.nodes import Node
from hiero.edits import TextEdit

_OPEN_COMMENT = re.compile(r"/\*(?!.*\*/)|<!--(?!.*-->)")
_END_OF_LINE = re.compile(r"[ \t]*(?:(?://|#)[^\r\n]*|/\*.*?\*/|<!--.*?-->)?[ \t]*(?=\r?\n|\Z)")


class Item(NamedTuple):
    """A node as it is to be written."""

    lead: str
    """The white space and the comments before it."""
    text: str
    indent: str


def leads(text: str, group: Node) -> list[str]:
    """What stands before each child of a group, without the separator."""
    found, at = list[str](), group.inside
    for child in group.children:
        gap = text[at : child.start]
        is_separated = found and group.separator and gap.lstrip().startswith(group.separator)
        found.append(gap.lstrip()[len(group.separator) :] if is_separated else gap)
        at = child.end
    return found


def indent_of(text: str, node: Node) -> str:
    line = text[max(node.start - 400, 0) : node.start].rpartition("\n")[2]
    return line[: len(line) - len(line.lstrip())]


def own_lead(lead: str, indent: str, starts_line: bool) -> str:
    """A lead without the comment that ends the line before, for a node that is set elsewhere."""
    first, newline, rest = lead.partition("\n")
    if newline and not _OPEN_COMMENT.search(first):
        return newline + rest
    return f"\n{indent}{lead.lstrip()}" if starts_line else lead or " "


def insertion(text: str, group: Node, after: Node | None, items: Sequence[Item]) -> TextEdit:
    """The edit that adds items to a group, after one of its children or as its first."""
    if after is None:
        added = group.separator.join(item.lead + item.text for item in items)
        if not text[group.inside : group.end].strip() and not group.start:
            return group.end, group.end, added.lstrip("\n") + "\n"
        closer = text[group.inside : group.end]
        is_tight = "\n" in added and "\n" not in closer
        return group.inside, group.inside, added + f"\n{indent_of(text, group)}" * is_tight
    indent = indent_of(text, after)
    added = "".join(
        group.separator
        + re.sub(f"\n{item.indent}(?!\r?\n)", lambda _: f"\n{indent}", item.lead + item.text)
        for item in items
    )
    rest = None if group.separator else _END_OF_LINE.match(text, after.end)
    at = rest.end() if rest and added.startswith("\n") else after.end
    return at, at, added
