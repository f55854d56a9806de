"""Searches for the best translations of a sentence."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import kenlm
import numpy as np
from numpy.typing import NDArray

from hiero import _native
from hiero._native import System
from hiero.grammar.extraction import MAX_INITIAL, node_symbols
from hiero.grammar.loading import open_grammar
from hiero.grammar.source import RuleSource
from hiero.search.derivations import read_derivations
from hiero.search.features import FeatureMap
from hiero.search.joining import join_best
from hiero.search.pieces import pieces
from hiero.search.rescoring import RESCORING_FEATURES, SentenceScorer, contender_count, rescore
from hiero.search.results import Derivation, NBest
from hiero.search.sentence import Sentence, Term
from hiero.settings import DecodeOptions, ModelSettings
from hiero.syntax.binarization import binarize
from hiero.syntax.subtrees import subtree_type
from hiero.syntax.tree import Tree

_THRESHOLD = 8.0
"""With the root of the beam: how far a hypothesis may fall behind the best, in LM units."""
_GLUE_TIE_BREAK = 1e-5
"""Of two derivations that tie, cdec gives the one with less glue."""
_PHRASE_SYSTEMS = {
    "ibm": System.IBM,
    "itg": System.ITG,
    "ist-itg": System.IST_ITG,
    "subtree": System.SUBTREE,
}
_NodeRow = tuple[int, int, Sequence[int], int, int, float, float]


class WordOrderModel(Protocol):
    def log_odds(self, words: Sequence[str]) -> NDArray[np.float32]: ...


@dataclass(frozen=True)
class LanguageModel:
    model: kenlm.Model
    spell: Callable[[str], str]
    """A target word's name in the model."""


class Decoder:
    """`language_models` are that of words and then that of classes, as far as there are any."""

    def __init__(
        self,
        source: RuleSource,
        settings: ModelSettings,
        options: DecodeOptions,
        features: FeatureMap,
        language_models: Sequence[LanguageModel] = (),
        order_model: WordOrderModel | None = None,
        load_rescorer: Callable[[], SentenceScorer] | None = None,
    ) -> None:
        self.features = features
        self.grammar = open_grammar(source, settings, options.cache_bytes, options.beam)
        for language_model in language_models:
            self.grammar.add_model(language_model.model, kenlm.State, language_model.spell)
        self._source = source
        self._settings = settings
        self._beam = options.beam
        self._system = _system(settings)
        self._order_model = order_model
        self._load_rescorer = load_rescorer
        self._weights: Mapping[str, float] | None = None
        self.use_weights({})

    def use_weights(self, weights: Mapping[str, float]) -> None:
        if weights == self._weights:
            return
        self._weights = dict(weights)
        self._vector = self.features.vector(weights)
        native = self.features.native_weights(self._vector)
        if self._system == System.GLUED:
            native[_native.FEATURES.index("glue")] -= _GLUE_TIE_BREAK
        self.grammar.set_weights(native)
        self._options = self._search_options(weights)

    def search(
        self, sentence: Sentence, size: int, derivations: bool = False, rescoring: bool = False
    ) -> NBest:
        """Up to `size` distinct translations. A very long sentence is searched in pieces."""
        if not sentence.words:
            return self.fixed((), (), derivations)
        search = self._search_and_rescore if rescoring else self._search
        return join_best([search(part, size, derivations) for part in pieces(sentence)], size)

    def fixed(self, source: tuple[str, ...], target: tuple[str, ...], derivations: bool) -> NBest:
        """A translation that no search chose, so that all its features are zero."""
        names = self.features.names
        explained = [Derivation((), (), ())] if derivations else []
        return NBest(source, [target], names, np.zeros((1, len(names))), np.zeros(1), explained)

    def matching_sides(self, sentence: Sentence) -> list[bytes]:
        """The keys of the source sides that have rules in the sentence's chart."""
        parts = pieces(sentence) if sentence.words else ()
        found = (self.grammar.matching_keys(self._encode(part), self._options) for part in parts)
        return sorted({key for keys in found for key in keys})

    def _search_and_rescore(self, piece: Sentence, size: int, with_rules: bool) -> NBest:
        count = contender_count(self._beam)
        is_weighted = self._weights and any(map(self._weights.get, RESCORING_FEATURES))
        if count == 1 or not (is_weighted and self._load_rescorer):
            return self._search(piece, size, with_rules)
        nbest = self._search(piece, max(size, count), with_rules)
        return rescore(self._load_rescorer(), nbest, self._vector, count).first(size)

    def _search(self, piece: Sentence, size: int, with_rules: bool) -> NBest:
        found = self.grammar.search(self._encode(piece), self._options, size, with_rules)
        words, values, uses, applied = found
        features = self.features.from_native(values)
        derivations = read_derivations(piece.words, uses, applied, self._source.source_word)
        # The search's own sums can differ in the last digit, which must not disorder the list.
        scores = np.minimum.accumulate((features * self._vector).sum(axis=1))
        return NBest(piece.words, words, self.features.names, features, scores, derivations)

    def _encode(self, piece: Sentence) -> _native.Sentence:
        terms = piece.terms
        if self._system in (System.TREE, System.IST_ITG, System.SUBTREE):
            # A term need not be a constituent, but each of its words is.
            terms = tuple(
                Term(at, at + 1, term.target if at == term.begin else ())
                for term in terms
                for at in range(term.begin, term.end)
            )
        return _native.Sentence(
            piece.words,
            self._source.source_ids(piece.words),
            [(term.begin, term.end, term.target) for term in terms],
            self._encode_tree(piece.tree) if piece.tree else [],
            self._order_model.log_odds(piece.words) if self._order_model else None,
        )

    def _encode_tree(self, tree: Tree) -> list[_NodeRow]:
        if self._system == System.TREE:
            nodes = binarize(tree).nodes()
            ids = self._source.source_ids([s for node in nodes for s in node_symbols(node.tree)])
            symbols = zip(nodes, ids[::2], ids[1::2], strict=True)
            return [(n.start, n.end, n.children, own, gap, 0.0, 0.0) for n, own, gap in symbols]
        nodes = tree.nodes()
        if self._system != System.SUBTREE:
            return [(node.start, node.end, node.children, 0, 0, 0.0, 0.0) for node in nodes]
        types = [subtree_type(node.tree) for node in nodes]
        counts = self._source.subtree_counts(types)
        return [
            (node.start, node.end, node.children, 0, 0, *_rotation_scores(*counts[kind]))
            for node, kind in zip(nodes, types, strict=True)
        ]

    def _search_options(self, weights: Mapping[str, float]) -> _native.SearchOptions:
        settings = self._settings
        limit = settings.reordering_limit
        if not 0 <= limit <= _native.MAX_WORDS:
            limit = _native.MAX_WORDS
        rule_span = limit
        if self._system == System.HIERO:
            rule_span = max(MAX_INITIAL, settings.max_phrase_length)
        scale = abs(weights.get("lm", 0.0)) + abs(weights.get("class_lm", 0.0))
        threshold = scale * (_THRESHOLD + math.sqrt(self._beam))
        if not scale or settings.origin == "foreign":
            threshold = math.inf
        return _native.SearchOptions(self._system, limit, rule_span, self._beam, threshold)


def _system(settings: ModelSettings) -> System:
    match settings.grammar:
        case "phrase":
            return _PHRASE_SYSTEMS[settings.reordering]
        case "tree":
            return System.TREE
        case "hierarchical":
            return System.GLUED if settings.origin == "foreign" else System.HIERO
        case "normalized-2" | "normalized-3":
            return System.PAPER


def _rotation_scores(monotone: int, swap: int) -> tuple[float, float]:
    """Relative frequencies, with half a sighting for a rotation that was never seen."""
    kept, swapped = monotone or 0.5, swap or 0.5
    return math.log(kept / (kept + swapped)), math.log(swapped / (kept + swapped))
