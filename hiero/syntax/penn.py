"""Penn Treebank brackets, one tree a line."""

import re

from hiero.corpus.lines import split_words
from hiero.errors import InputError
from hiero.syntax.tree import Tree

MAX_DEPTH = 200
"""The most brackets that may be open at once."""

_WRAPPERS = frozenset({"ROOT", "TOP", "S1"})
_EMPTY_ELEMENT = "-NONE-"
_UNTAGGED = "X"
_BRACKETS = {"LRB": "(", "RRB": ")", "LSB": "[", "RSB": "]", "LCB": "{", "RCB": "}"}
_ESCAPED_BRACKET = re.compile(r"-([LR][RSC]B)-", re.IGNORECASE | re.ASCII)
_CATEGORY = re.compile(r"[^-=|]+")


def parse_tree(line: str) -> Tree | None:
    """The tree on a line, or None if it has no words. Raises InputError.

    Parsers' conventions are evened out: an outer ROOT, TOP, S1 or unlabelled bracket, function
    tags and empty elements are dropped, labels are upper-cased, and -LRB- and its kin become the
    brackets that they stand for.
    """
    tokens = split_words(line.replace("(", " ( ").replace(")", " ) "))
    if not tokens:
        return None
    if tokens[0] != "(":
        raise InputError("malformed tree: it must start with '(', as in (NP (DT a) (NN cat))")
    if tokens.count("(") != tokens.count(")"):
        raise InputError(f"malformed tree: {tokens.count('(')} '(' but {tokens.count(')')} ')'")
    tree = _read_brackets(tokens)
    while tree and tree.label in _WRAPPERS and len(tree.branches) == 1:
        tree = tree.branches[0]
    return tree


def format_tree(tree: Tree) -> str:
    """One line that `parse_tree` reads back as the same tree."""
    parts = []
    pending: list[Tree | None] = [tree]
    while pending:
        node = pending.pop()
        if node is None:
            parts.append(")")
        elif (word := node.word) is not None:
            parts.append(f" ({node.label} {word.replace('(', '-LRB-').replace(')', '-RRB-')})")
        else:
            parts.append(f" ({node.label}")
            pending += (None, *node.branches[::-1])
    return "".join(parts)[1:]


def _read_brackets(tokens: tuple[str, ...]) -> Tree | None:
    """Builds the tree. `tokens` must start with "(", and have as many ")" as "("."""
    labels: list[str] = []
    contents: list[list[Tree | str | None]] = [[]]
    for position, token in enumerate(tokens):
        if position and not labels:
            raise InputError("malformed tree: text follows its last bracket; give one tree a line")
        if token == "(":
            if len(labels) == MAX_DEPTH:
                raise _too_deep()
            labels.append("")
            contents.append([])
        elif token == ")":
            label, children = labels.pop(), contents.pop()
            contents[-1].append(_close(label, children, depth=len(labels) + 1))
        elif tokens[position - 1] == "(":
            labels[-1] = _category(token)
        else:
            contents[-1].append(_unescape(token))
    tree = contents[0][0]
    assert not isinstance(tree, str)
    return tree


def _close(label: str, children: list[Tree | str | None], depth: int) -> Tree | None:
    """The node for one pair of brackets. None, returned or as a child, is a node without words."""
    if label == _EMPTY_ELEMENT:
        return None
    if len(children) == 1 and isinstance(children[0], str):
        return Tree(label, (children[0],))
    if not children and label and label not in _WRAPPERS:
        raise InputError(f"malformed tree: nothing under the label {label[:40]!r}")
    if not label and depth > (1 if children else 2):  # A failed parse is often written (()).
        raise InputError("malformed tree: an inner bracket has no label")
    if depth == MAX_DEPTH and children:  # Its words need tags, which are one level more.
        raise _too_deep()
    branches = tuple(
        Tree(_UNTAGGED, (child,)) if isinstance(child, str) else child
        for child in children
        if child is not None
    )
    return Tree(label or "ROOT", branches) if branches else None


def _too_deep() -> InputError:
    return InputError(f"the tree is more than {MAX_DEPTH} brackets deep")


def _category(label: str) -> str:
    """NP for NP-SBJ-1 or NP=2. A label that starts with a dash, as -LRB- does, stays whole."""
    match = _CATEGORY.match(label)
    category = match[0] if match else label
    return category.upper() if category.isascii() else category


def _unescape(word: str) -> str:
    if "-" not in word:
        return word
    return _ESCAPED_BRACKET.sub(lambda match: _BRACKETS[match[1].upper()], word)
