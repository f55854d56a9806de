"""Searches for the best translations of a sentence."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import repeat, zip_longest

import numpy as np

from hiero import _native
from hiero._native import System
from hiero.grammar.defaults import MATCH_WEIGHTS
from hiero.grammar.extraction.registry import extractor_for
from hiero.grammar.loading import candidates, open_grammar
from hiero.grammar.source import RuleSource
from hiero.grammar.symbols import node_symbols
from hiero.search.derivations import read_derivations
from hiero.search.examples import Example, Examples, learned_terms
from hiero.search.features import LANGUAGE_FEATURES, FeatureMap
from hiero.search.guessing import Guesser, WordReader
from hiero.search.joining import join_best
from hiero.search.limits import FULL_SEARCH, SearchLimits
from hiero.search.negations import plain_negations
from hiero.search.pieces import pieces
from hiero.search.rescoring import reach_of, rescore
from hiero.search.results import Derivation, Hypothesis, NBest, TargetToken
from hiero.search.review import Review, Reviewer
from hiero.search.scorers import DecoderScorers
from hiero.search.sentence import Sentence, Term
from hiero.search.templates import templates
from hiero.settings import DecodeOptions, ModelSettings
from hiero.syntax.tree import Tree

_THRESHOLD = 8.0
"""Hypotheses more than (8 + √beam) × the language model weights below the best are pruned."""
_SHARPNESS = 0.6
"""Turns scores, in units of the language model weights, into log probabilities."""
_GLUE_TIE_BREAK = 1e-5
"""A tiny cost on glue rules, since of two derivations that tie, cdec gives the one with fewer."""
_ROUNDING = 0.01
"""The search's own sums of a score may differ from ours by less than this."""
_OF_PROPOSALS = ("neural_rules", "neural_words", "neural_lm")
_PHRASE_SYSTEMS = {
    "ibm": System.IBM,
    "itg": System.ITG,
    "itg-window": System.ITG_WINDOW,
    "ist-itg": System.IST_ITG,
    "subtree": System.SUBTREE,
}
_NodeRow = tuple[int, int, Sequence[int], int, int, float, float]


class Decoder:
    """Holds a native grammar with its caches, and prepares each sentence for its search."""

    def __init__(
        self,
        source: RuleSource,
        settings: ModelSettings,
        options: DecodeOptions,
        features: FeatureMap,
        scorers: DecoderScorers,
        load_reader: Callable[[], WordReader] | None = None,
    ) -> None:
        """`load_reader` gives the morphology with which unknown words are guessed."""
        self.features = features
        self._asked_beam = options.beam
        self.grammar = open_grammar(source, settings, options.cache_bytes)
        self.examples: Examples | None = None
        """The lessons and near matches to draw on. Changing them empties no cache."""
        for _, scorer in scorers.in_search:
            scorer.attach(self.grammar)
        if scorers.polarity:
            scorers.polarity.attach(self.grammar)
        self._scorers = scorers
        self._source = source
        self._settings = settings
        self._system = _system(settings)
        self._takes_templates = self._system == System.HIERO and not settings.is_imported
        self._guesser = load_reader and Guesser(load_reader, source, self.grammar, features)
        self._reviewer = Reviewer(source, self.grammar, scorers.polarity, settings)
        self._tuning: tuple[Mapping[str, float], SearchLimits] | None = None
        self.use_weights({})

    def forget_rules(self) -> None:
        """Drops what was read from the grammar's rules. Call it when they have changed."""
        self._reviewer.forget_rules()

    def use_weights(self, weights: Mapping[str, float], limits: SearchLimits = FULL_SEARCH) -> None:
        if (weights, limits) == self._tuning:
            return
        self._tuning = dict(weights), limits
        self._use_limits(limits.at(self._asked_beam))
        if self._settings.is_imported:  # Such a model ranks a word's translations by their scores.
            self.forget_rules()
        self._vector = self.features.vector(weights)
        native = self.features.native_weights(self._vector)
        if self._system == System.GLUED:
            native[_native.FEATURES.index("glue")] -= _GLUE_TIE_BREAK
        self.grammar.set_weights(native)
        self._options = self._search_options(weights)
        self._weighted_scorers = [
            scorer for names, scorer in self._scorers.in_search if any(map(weights.get, names))
        ]
        self._weighted_rescorers = [
            (names, load)
            for names, load in self._scorers.after_search
            if self._beam > 1 and any(map(weights.get, names))
        ]
        self._uses_matches = any(map(weights.get, MATCH_WEIGHTS))
        self._propose = self._scorers.propose if any(map(weights.get, _OF_PROPOSALS)) else None

    def search(
        self, sentence: Sentence, size: int, derivations: bool = False, rescoring: bool = False
    ) -> NBest:
        """Up to `size` distinct translations. A very long sentence is searched in pieces."""
        if not sentence.words:
            return self.fixed((), (), derivations)
        search = self._search_and_rescore if rescoring else self._search
        return join_best([search(part, size, derivations) for part in pieces(sentence)], size)

    def review(
        self, sentence: Sentence, hypothesis: Hypothesis, examples: Sequence[Example] = ()
    ) -> Review:
        """What is wrong or doubtful in one of the search's translations of `sentence`."""
        names = self.features.names
        negations = hypothesis.features[names.index("negations")] if "negations" in names else 0
        return self._reviewer.review(sentence, hypothesis, negations, examples)

    def fixed(
        self,
        source: tuple[str, ...],
        target: tuple[str, ...],
        derivations: bool,
        links: Sequence[int] = (),
    ) -> NBest:
        """A translation that no search chose, so that all its features are zero.

        `links`, if given, has a source position or -1 for each target word.
        """
        names = self.features.names
        tokens = tuple(map(TargetToken, target, links or repeat(-1)))
        derivation = Derivation((), (), ()) if derivations else None
        return NBest(source, names, [Hypothesis(tokens, np.zeros(len(names)), 0.0, derivation)])

    def matching_sides(self, sentence: Sentence) -> list[bytes]:
        """The keys of the source sides that have rules in the sentence's chart."""
        parts = pieces(sentence) if sentence.words else ()
        found = (self.grammar.matching_keys(self._encode(one)[0], self._options) for one in parts)
        return sorted({key for keys in found for key in keys})

    def _use_limits(self, limits: SearchLimits) -> None:
        scorers = self._scorers
        self._beam = scorers.beam(limits.beam)
        gapless, inner, edge = candidates(self._settings, self._beam, scorers.sees_source_context)
        self.grammar.set_candidates(gapless, inner if limits.inner_gaps else 0, edge)

    def _search_and_rescore(self, piece: Sentence, size: int, with_rules: bool) -> NBest:
        scorers = [(names, load()) for names, load in self._weighted_rescorers]
        if not scorers:
            return self._search(piece, size, with_rules)
        count = min(self._beam, max(scorer.contenders for _, scorer in scorers))
        reach = reach_of(scorers, self.features.names, self._vector) + _ROUNDING
        nbest = self._search(piece, size, with_rules, count, reach)
        return rescore(scorers, nbest, self._vector, count, size)

    def _search(
        self, piece: Sentence, size: int, with_rules: bool, contenders: int = 0, reach: float = 0
    ) -> NBest:
        encoded, examples = self._encode(piece)
        found = self.grammar.search(encoded, self._options, size, with_rules, contenders, reach)
        translations, values, uses, applied = found
        features = self.features.from_native(values)
        derivations = read_derivations(piece.words, uses, applied, self._source.source_word)
        # These sums can differ from the search's in the last digit, which must not reorder them.
        scores = np.minimum.accumulate((features * self._vector).sum(axis=1)).tolist()
        hypotheses = [
            Hypothesis(tuple(map(TargetToken._make, tokens)), row, score, derivation)
            for tokens, row, score, derivation in zip_longest(
                translations, features, scores, derivations
            )
        ]
        return NBest(piece.words, self.features.names, hypotheses, examples)

    def _encode(self, piece: Sentence) -> tuple[_native.Sentence, list[Example]]:
        ids = self._source.source_ids(piece.words)
        counts = self.grammar.word_counts(ids, [])[0]
        learned, examples = [], []
        if self.examples:
            learned = learned_terms(piece, self.examples.terms(piece.words))
            examples = self.examples.lessons(piece.words, counts)
            examples += self.examples.matches(piece.words) if self._uses_matches else []
        terms = (*piece.terms, *learned)
        if polarity := self._scorers.polarity:
            terms += tuple(plain_negations(piece.words, ids, terms, polarity, self.grammar))
        if self._guesser:
            terms += self._guesser.terms(piece, ids, counts, terms, self._search)
        if self._system in (System.TREE, System.IST_ITG, System.SUBTREE):
            # A term need not be a constituent of the tree, but each of its words is. So the first
            # word gets the whole target, and the other words get an empty one.
            terms = tuple(
                replace(term, end=at + 1) if at == term.begin else Term(at, at + 1, ())
                for term in terms
                for at in range(term.begin, term.end)
                if term.exclusive or term.end == term.begin + 1
            )
        term_rows = [
            (
                t.begin,
                t.end,
                t.target,
                self.features.to_native(t.features),
                t.exclusive,
                t in learned,
            )
            for t in terms
        ]
        proposals = self._propose(piece.words) if self._propose and not piece.is_fragment else []
        sentence = _native.Sentence(
            piece.words,
            ids,
            term_rows,
            self._encode_tree(piece.tree) if piece.tree else [],
            piece.is_fragment,
            examples + proposals,
            templates(piece.words, examples) if self._takes_templates else [],
        )
        for scorer in self._weighted_scorers:
            scorer.prepare(sentence, piece.words)
        return sentence, examples

    def _encode_tree(self, tree: Tree) -> list[_NodeRow]:
        from hiero.syntax.binarization import binarize
        from hiero.syntax.subtrees import subtree_type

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
            rule_span = extractor_for(settings).max_initial_phrase
        scale = sum(abs(weights.get(name, 0.0)) for name in LANGUAGE_FEATURES)
        threshold = scale * (_THRESHOLD + math.sqrt(self._beam))
        if not scale or settings.origin == "foreign":
            threshold = math.inf
        sharpness = _SHARPNESS / (scale or 1)
        return _native.SearchOptions(
            self._system,
            limit,
            rule_span,
            self._beam,
            threshold,
            sharpness,
            settings.orients_gap_rules,
        )


def _system(settings: ModelSettings) -> System:
    match settings.grammar:
        case "phrase":
            return _PHRASE_SYSTEMS[settings.reordering]
        case "tree":
            return System.TREE
        case "hierarchical":
            return System.GLUED if settings.origin == "foreign" else System.HIERO
        case "normalized-2" | "normalized-3":
            return System.NORMALIZED


def _rotation_scores(monotone: int, swap: int) -> tuple[float, float]:
    """The log probabilities of keeping and of swapping. An unseen order gets half a count."""
    kept, swapped = monotone or 0.5, swap or 0.5
    return math.log(kept / (kept + swapped)), math.log(swapped / (kept + swapped))
