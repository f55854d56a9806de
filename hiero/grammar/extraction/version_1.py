"""Extraction 1. Stored models depend on its exact counts, so its output must never change."""

from collections import Counter
from collections.abc import Iterator, Mapping

from hiero._native import UNIT, CountSink, RuleLimits
from hiero.grammar.rule import Rule
from hiero.grammar.symbols import WordIds, node_symbols
from hiero.pairs import AlignedPair, Links
from hiero.settings import ModelSettings
from hiero.syntax.subtrees import count_subtrees
from hiero.syntax.tree import Tree

_MAX_INITIAL_PHRASE = 10
"""The longest side of a phrase pair that gaps are cut from, unless `max_phrase_length` is more."""
MAX_SOURCE_SYMBOLS = 5
"""The most words and gaps on the source side of a rule with gaps."""
MAX_NEIGHBOUR = 100
"""In a hierarchical grammar, the longest neighbouring phrase that decides an orientation."""


class Extractor1:
    """An `Extractor` that finds tree rules in Python, and other rules and word pairs in C++."""

    def __init__(self, settings: ModelSettings) -> None:
        self._settings = settings
        self.max_initial_phrase = max(settings.max_phrase_length, _MAX_INITIAL_PHRASE)

    def source_symbols(self, pair: AlignedPair) -> Iterator[str]:
        yield from pair.source
        if self._settings.grammar == "tree":
            from hiero.syntax.binarization import binarize

            for node in binarize(_tree_of(pair)).nodes():
                yield from node_symbols(node.tree)

    def count_pair(self, sink: CountSink, pair: AlignedPair, ids: WordIds, sign: int = 1) -> None:
        settings, weight = self._settings, sign * pair.weight
        sink.extract(self._limits(), *ids.encode(pair.source, pair.target), pair.alignments, weight)
        if settings.grammar != "tree":
            return
        tree = _tree_of(pair)
        for links in pair.alignments:
            for rule, share, head_final in self._tree_rules(tree, pair, links):
                count = round(UNIT * share / len(pair.alignments)) * weight
                sides = ids.encode(rule.source, rule.target)
                sink.add_rule(*sides, rule.links, count, weight, head_final)

    def subtree_counts(self, pair: AlignedPair) -> Mapping[tuple[str, bool], int]:
        """Only the pair's first alignment is used, so that the counts stay whole numbers."""
        samples = Counter(count_subtrees(_tree_of(pair), pair.alignments[0]))
        return {sample: count * pair.weight for sample, count in samples.items()}

    def _tree_rules(
        self, tree: Tree, pair: AlignedPair, links: Links
    ) -> Iterator[tuple[Rule, float, bool]]:
        from hiero.grammar.extraction.tree_rules import extract_tree_rules

        return extract_tree_rules(tree, pair.target, links, self._settings)

    def _limits(self) -> RuleLimits:
        longest, initial = self._settings.max_phrase_length, self.max_initial_phrase
        match self._settings.grammar:
            case "tree":
                return RuleLimits()  # The native extractor then counts only word pairs.
            case "phrase":
                return RuleLimits(longest, neighbour_limit=longest)
            case "hierarchical":
                return RuleLimits(
                    longest, initial, MAX_SOURCE_SYMBOLS, 2, neighbour_limit=MAX_NEIGHBOUR
                )
            case "normalized-2" | "normalized-3":
                gaps = int(self._settings.grammar[-1])
                return RuleLimits(longest, initial, MAX_SOURCE_SYMBOLS, gaps, normalized=True)


def _tree_of(pair: AlignedPair) -> Tree:
    from hiero.syntax.penn import parse_tree

    tree = parse_tree(pair.tree or "")
    if tree is None:
        raise ValueError("the pair has no tree")
    return tree
