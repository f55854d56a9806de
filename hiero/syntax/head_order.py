"""The order of a phrase's children once its head has moved to the end."""

from hiero.syntax.heads import VERBS, body_length, head_position, is_punctuation
from hiero.syntax.tree import Tree

_CONJUNCTIONS = frozenset({"CC", "CONJP"})
_GOVERNORS = VERBS | {"IN", "TO"}
_NEGATIONS = frozenset({"not", "n't", "'t", "n’t", "’t"})


def head_final_order(phrase: Tree) -> list[int]:
    """The indices of the children in their new order. Closing punctuation stays last."""
    children = phrase.branches
    body = body_length(phrase)
    start, end = _head_span(phrase, body)
    attached = end
    while attached < body and _stays_with_head(children[attached]):
        attached += 1
    return [
        *range(start),
        *range(attached, body),
        *range(end, attached),
        *range(start, end),
        *range(body, len(children)),
    ]


def head_final_ranks(tree: Tree) -> list[int]:
    """For each word, its position after reordering."""
    nodes = tree.nodes()
    ranks = [0] * nodes[-1].end
    rank = 0
    pending = [nodes[-1]]
    while pending:
        node = pending.pop()
        if node.children:
            pending += [nodes[node.children[i]] for i in reversed(head_final_order(node.tree))]
        else:
            ranks[node.start] = rank
            rank += 1
    return ranks


def _head_span(phrase: Tree, body: int) -> tuple[int, int]:
    """The range of children that move: the head, or in a coordination all the conjuncts.

    `body` is the number of children before the closing punctuation.
    """
    children = phrase.branches[:body]
    head = min(head_position(phrase), body - 1)
    conjunctions = [i for i in range(1, body - 1) if children[i].label in _CONJUNCTIONS]
    if conjunctions:
        last = conjunctions[-1] + 1
        if children[head].label in _GOVERNORS and head < last:
            # In "buys and sells cars" both verbs move, since they share the object. In "is cheap
            # and good" only the verb moves.
            return head, (last if children[last].label in _GOVERNORS else head) + 1
        return 0, body
    if _is_list(phrase.label, children):
        return 0, body
    return head, head + 1


def _is_list(label: str, children: tuple[Tree, ...]) -> bool:
    """Whether the children repeat the parent's label with only punctuation between them."""
    items = [child.label for child in children if not is_punctuation(child)]
    return 1 < len(items) < len(children) and set(items) == {label}


def _stays_with_head(child: Tree) -> bool:
    """Whether the child is a negation, a verb's particle or a comma, which move with the head."""
    return child.label in ("PRT", "RP", ",") or (child.word or "").lower() in _NEGATIONS
