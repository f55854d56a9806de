"""Binary trees, from which tree-to-string rules are extracted and to which they are matched."""

from hiero.syntax.heads import CLAUSES, body_length, head_position
from hiero.syntax.tree import Tree


def binarize(tree: Tree) -> Tree:
    """Rebuilds the tree with at most two children a node. A node added inside an NP is an @NP.

    A phrase is built outwards from its head: first the children after it are attached, then those
    before it, and last the closing punctuation. A clause is built from its end, so that the
    auxiliary of a question stays outside the subject and predicate.
    """
    if tree.word is not None:
        return tree
    children = [binarize(child) for child in tree.branches]
    if len(children) <= 2:
        return Tree(tree.label, tuple(children))
    body = body_length(tree)
    core = body - 1 if tree.label in CLAUSES else min(head_position(tree), body - 1)
    label = f"@{tree.label}"
    grown = children[core]
    for child in children[core + 1 : body]:
        grown = Tree(label, (grown, child))
    for child in reversed(children[:core]):
        grown = Tree(label, (child, grown))
    for child in children[body:]:
        grown = Tree(label, (grown, child))
    return Tree(tree.label, grown.children)
