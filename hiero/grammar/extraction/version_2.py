"""Extraction 2. Stored models depend on its exact counts, so its output must never change."""

from collections.abc import Iterator

from hiero._native import RuleLimits
from hiero.grammar.extraction.version_1 import MAX_NEIGHBOUR, MAX_SOURCE_SYMBOLS, Extractor1
from hiero.grammar.rule import Rule
from hiero.pairs import AlignedPair, Links
from hiero.syntax.tree import Tree


class Extractor2(Extractor1):
    """Counts a rule once wherever its words stand, and records the orientations of gap rules.

    A tree grammar also gets unlabelled rules, as a hierarchical grammar has. The phrase-based and
    the published target-normalised grammars are those of extraction 1.
    """

    def _limits(self) -> RuleLimits:
        settings = self._settings
        longest = settings.max_phrase_length
        sizes = longest, self.max_initial_phrase, MAX_SOURCE_SYMBOLS
        match settings.grammar:
            case "tree":
                return RuleLimits(*sizes, 2, by_placement=True)
            case "hierarchical":
                return RuleLimits(*sizes, 2, neighbour_limit=MAX_NEIGHBOUR, by_placement=True)
            case "normalized-2" | "normalized-3" if settings.orientations:
                gaps = int(settings.grammar[-1])
                return RuleLimits(
                    *sizes, gaps, normalized=True, neighbour_limit=longest, by_placement=True
                )
            case _:
                return super()._limits()

    def _tree_rules(
        self, tree: Tree, pair: AlignedPair, links: Links
    ) -> Iterator[tuple[Rule, float, bool]]:
        """Leaves out the phrases of plain words, which the unlabelled rules include."""
        for rule, share, head_final in super()._tree_rules(tree, pair, links):
            is_labelled = any(" " in str(symbol) for symbol in rule.source)
            if is_labelled or not rule.target:
                yield rule, share, head_final
