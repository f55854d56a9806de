"""Translates a line: what was taught, then terms, the search, the rescorer and the reranker."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from hiero.frontend import Frontend, Line
from hiero.search.decoder import Decoder
from hiero.search.joining import Ranks, best_combinations, join, join_best
from hiero.search.pieces import MAX_PIECE_WORDS
from hiero.search.results import Candidate, Explanation, NBest, Translation
from hiero.search.sentence import Sentence
from hiero.search.terms import Entry, find_terms


class Memory(Protocol):
    """What users have told a model directly."""

    def taught_line(self, line: str) -> str | None: ...

    def taught_sentence(self, words: Sequence[str]) -> str | None: ...

    def glossary(self, first_words: Iterable[str]) -> list[Entry]:
        """The entries whose source, folded, starts with one of these."""


@dataclass(frozen=True)
class Reranking:
    size: int
    needs_derivations: bool
    choose: Callable[[NBest], int]


@dataclass(frozen=True)
class Translator:
    frontend: Frontend
    decoder: Decoder
    memory: Memory

    def search(self, text: str, size: int, derivations: bool, rescore: bool) -> NBest:
        """What the decoder alone makes of a line."""
        line = self.frontend.split(text)
        sentences = self._with_terms(line, [], with_glossary=False)
        parts = [self.decoder.search(one, size, derivations, rescore) for one in sentences]
        return join_best(parts, size)

    def translate(
        self,
        text: str,
        nbest: int,
        explain: bool,
        terms: Mapping[str, str],
        reranking: Reranking | None,
    ) -> Translation:
        entries = [self.frontend.term(*term) for term in terms.items()]
        line = self.frontend.split(text)
        sentences = self._with_terms(line, entries, with_glossary=True)
        # A request's own terms outrank what was taught, which outranks the glossary.
        overruled = [self._has_any(sentence, entries) for sentence in sentences]
        taught = None if any(overruled) else self.memory.taught_line(self.frontend.key(text))
        if taught is not None:
            source = tuple(word for sentence in sentences for word in sentence.words)
            parts = [self.decoder.fixed(source, self.frontend.target(taught), explain)]
            return _translation(parts, {taught: [0]}, nbest, explain)

        parts = [
            self._sentence(sentence, max(nbest, 1), explain, reranking, recall=not is_overruled)
            for sentence, is_overruled in zip(sentences, overruled, strict=True)
        ]
        combinations = [_winners(parts, reranking)]
        combinations += best_combinations(parts, nbest) if nbest > 1 else ()
        texts: dict[str, Ranks] = {}
        for ranks in combinations:
            words = [part.words[rank] for part, rank in zip(parts, ranks, strict=True)]
            texts.setdefault(line.join(words), ranks)
        return _translation(parts, texts, nbest, explain)

    def _sentence(
        self,
        sentence: Sentence,
        size: int,
        explain: bool,
        reranking: Reranking | None,
        recall: bool,
    ) -> NBest:
        if recall and (taught := self.memory.taught_sentence(sentence.words)) is not None:
            return self.decoder.fixed(sentence.words, self.frontend.target(taught), explain)
        if reranking and len(sentence.words) <= MAX_PIECE_WORDS:
            size, explain = max(size, reranking.size), explain or reranking.needs_derivations
        return self.decoder.search(sentence, size, explain, rescoring=True)

    def _with_terms(self, line: Line, entries: list[Entry], with_glossary: bool) -> list[Sentence]:
        sentences = []
        for sentence, verbatim in zip(line.sentences, line.verbatim, strict=True):
            first_words = map(self.frontend.fold, sentence.words)
            glossary = self.memory.glossary(first_words) if with_glossary else []
            if entries or glossary or verbatim:
                found = find_terms(
                    sentence.words, [entries, glossary], verbatim, self.frontend.fold
                )
                sentence = replace(sentence, terms=found)
            sentences.append(sentence)
        return sentences

    def _has_any(self, sentence: Sentence, entries: list[Entry]) -> bool:
        return bool(entries and find_terms(sentence.words, [entries], (), self.frontend.fold))


def _winners(parts: Sequence[NBest], reranking: Reranking | None) -> Ranks:
    return [
        reranking.choose(part.first(reranking.size))
        if reranking and len(part.words) > 1 and len(part.source) <= MAX_PIECE_WORDS
        else 0
        for part in parts
    ]


def _translation(
    parts: Sequence[NBest], texts: Mapping[str, Ranks], nbest: int, explain: bool
) -> Translation:
    candidates = []
    for text, ranks in list(texts.items())[: max(nbest, 1)]:
        chosen = list(zip(parts, ranks, strict=True))
        values = np.sum([part.features[rank] for part, rank in chosen], axis=0).tolist()
        features = dict(zip(parts[0].feature_names, values, strict=True))
        candidates.append(Candidate(text, sum(float(p.scores[r]) for p, r in chosen), features))
    explanation = None
    if explain:
        joined = join(parts, [next(iter(texts.values()))])
        explanation = Explanation(joined.source, joined.words[0], joined.derivations[0])
    best = candidates[0]
    return Translation(best.text, best.score, best.features, tuple(candidates[:nbest]), explanation)
