"""Which rules each kind of grammar takes from an aligned pair."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from hiero._native import FIRST_GAP, UNIT, CountSink, RuleLimits
from hiero.grammar.rule import Symbol
from hiero.pairs import MAX_PAIR_WORDS, AlignedPair
from hiero.settings import ModelSettings
from hiero.syntax.tree import Tree

MAX_INITIAL = 10
"""The longest side of a phrase that gaps are cut from, unless phrases may be longer."""
MAX_SOURCE_SYMBOLS = 5
"""Words and gaps on the source side of a rule with gaps."""


@dataclass(frozen=True)
class WordIds:
    """The ids of at least the words at hand."""

    source: Mapping[str, int]
    target: Mapping[str, int]

    def encode(
        self, source: Sequence[Symbol], target: Sequence[Symbol]
    ) -> tuple[list[int], list[int]]:
        return (
            [self.source[item] if isinstance(item, str) else FIRST_GAP for item in source],
            [self.target[item] if isinstance(item, str) else FIRST_GAP + item for item in target],
        )


def node_symbols(node: Tree) -> tuple[str, str]:
    """A node in a tree rule, with its children and as a gap."""
    return f"{node.label} {len(node.children)}", f"{node.label} 0"


def source_symbols(pair: AlignedPair, settings: ModelSettings) -> Iterator[str]:
    """All that the source sides of the pair's rules can hold."""
    yield from pair.source
    if settings.grammar == "tree":
        from hiero.syntax.binarization import binarize

        for node in binarize(tree_of(pair)).nodes():
            yield from node_symbols(node.tree)


def tree_of(pair: AlignedPair) -> Tree:
    from hiero.syntax.penn import parse_tree

    tree = parse_tree(pair.tree or "")
    if tree is None:
        raise ValueError("the pair has no tree")
    return tree


def count_pair(
    sink: CountSink, pair: AlignedPair, ids: WordIds, settings: ModelSettings, sign: int = 1
) -> None:
    """Gives `sink` the pair's rules and word pairs; with a `sign` of -1, takes them away."""
    weight = sign * pair.weight
    sink.extract(_limits(settings), *ids.encode(pair.source, pair.target), pair.alignments, weight)
    if settings.grammar != "tree":
        return
    from hiero.grammar.tree_rules import extract_tree_rules

    tree = tree_of(pair)
    for links in pair.alignments:
        for rule, share, head_final in extract_tree_rules(tree, pair.target, links, settings):
            count = round(UNIT * share / len(pair.alignments)) * weight
            sides = ids.encode(rule.source, rule.target)
            sink.add_rule(*sides, rule.links, count, weight, head_final)


def _limits(settings: ModelSettings) -> RuleLimits:
    longest = settings.max_phrase_length
    initial = max(longest, MAX_INITIAL)
    match settings.grammar:
        case "tree":
            return RuleLimits()
        case "phrase":
            return RuleLimits(longest, neighbour_limit=longest)
        case "hierarchical":
            return RuleLimits(
                longest, initial, MAX_SOURCE_SYMBOLS, 2, neighbour_limit=MAX_PAIR_WORDS
            )
        case "normalized-2" | "normalized-3":
            gaps = int(settings.grammar[-1])
            return RuleLimits(longest, initial, MAX_SOURCE_SYMBOLS, gaps, normalized=True)
