"""Head finalization (Hatakoshi et al., 2014): English trees made to look like Japanese."""

from collections.abc import Collection

from hiero.settings import HeadFinalStep
from hiero.syntax.head_order import head_final_order
from hiero.syntax.heads import PARTICLE_TAG, body_length, is_punctuation, is_stop
from hiero.syntax.particles import main_clauses, particles
from hiero.syntax.singulars import singular
from hiero.syntax.tree import Tree

_ARTICLES = frozenset({"a", "an", "the"})
_SINGULAR_TAGS = {"NNS": "NN", "NNPS": "NNP"}


def head_finalize(tree: Tree, steps: Collection[HeadFinalStep]) -> Tree | None:
    """The tree after `steps`, or None if it held only articles, which the lexical step drops."""
    if not steps:
        return tree
    return _rewrite(_raise_final_punctuation(tree), steps, is_main=True)


def _rewrite(tree: Tree, steps: Collection[HeadFinalStep], is_main: bool) -> Tree | None:
    """Applies `steps` to a subtree. `is_main` says that it holds the sentence's main clause.

    Heads, subjects and objects are found in the English phrase, before its children change.
    """
    if (word := tree.word) is not None:
        return _rewrite_word(tree.label, word) if "lexical" in steps else tree
    branches = tree.branches
    child_particles = particles(tree, is_main) if "lexical" in steps else {}
    main = main_clauses(tree) if is_main else ()
    children: list[Tree] = []
    for index in head_final_order(tree) if "reorder" in steps else range(len(branches)):
        child = _rewrite(branches[index], steps, index in main)
        if child is not None:
            children += (
                _with_particle(child, child_particles[index])
                if index in child_particles
                else (child,)
            )
    return Tree(tree.label, tuple(children)) if children else None


def _rewrite_word(tag: str, word: str) -> Tree | None:
    if tag == "DT" and word.lower() in _ARTICLES:
        return None
    if tag in _SINGULAR_TAGS:
        return Tree(_SINGULAR_TAGS[tag], (singular(word),))
    return Tree(tag, (word,))


def _with_particle(tree: Tree, particle: str) -> tuple[Tree, ...]:
    """Puts the particle at the end of a phrase, or beside a lone word, so the tree gets no
    deeper."""
    tagged = Tree(PARTICLE_TAG, (particle,))
    if tree.word is not None:
        return tree, tagged
    end = body_length(tree)
    while end < len(tree.branches) and tree.branches[end].label in ("''", "-RRB-"):
        end += 1
    return (Tree(tree.label, (*tree.children[:end], tagged, *tree.children[end:])),)


def _raise_final_punctuation(tree: Tree) -> Tree:
    """Attaches the sentence's final punctuation to the root, where no head can move past it."""
    body, closing = _split_closing(tree)
    if body is None or not any(map(is_stop, closing)):
        return tree
    return Tree(body.label, (*body.children, *closing))


def _split_closing(tree: Tree) -> tuple[Tree | None, list[Tree]]:
    """A tree without the punctuation that it ends in, and that punctuation."""
    if tree.word is not None:
        return (None, [tree]) if is_punctuation(tree) else (tree, [])
    children = list(tree.branches)
    runs = []
    body = None
    while children and body is None:
        body, run = _split_closing(children.pop())
        runs.append(run)
    closing = [mark for run in reversed(runs) for mark in run]
    return body and Tree(tree.label, (*children, body)), closing
