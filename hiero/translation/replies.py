"""Writes the translation of a text from the n-best lists of its sentences."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from operator import add

from hiero.search.joining import Ranks, concatenate
from hiero.search.results import Hypothesis, NBest
from hiero.text.written import Branches, SentenceSpans, WrittenSentence, WrittenText
from hiero.translation.confidence import Signals
from hiero.translation.frontend import Line
from hiero.translation.request import Request
from hiero.translation.results import (
    Candidate,
    Explanation,
    TokenSpans,
    Translation,
    TranslationWarning,
)
from hiero.translation.warnings import Doubt


@dataclass(frozen=True)
class Part:
    """The translations of one sentence."""

    nbest: NBest
    text: str | None = None
    """A taught or chosen translation, which is given back exactly instead of being written."""
    winner: int = 0
    """The rank of the translation to give, which a reranker may have chosen."""
    confidence: float = 1.0
    doubts: Sequence[Doubt] = ()
    """The winner's doubtful words."""
    signals: Signals | None = None
    """What `confidence` was estimated from, if the sentence was searched."""


def reply(
    request: Request, line: Line, parts: Sequence[Part], combinations: Sequence[Ranks]
) -> Translation:
    """Writes each of `combinations`, best first, and drops any that repeats an earlier text."""
    written: dict[tuple[object, ...], WrittenSentence] = {}

    def write(ranks: Ranks, number: int, branches: Branches) -> WrittenSentence:
        part, key = parts[number], (number, ranks[number], *branches.values())
        if key not in written:
            hypothesis = part.nbest.hypotheses[ranks[number]]
            written[key] = (
                WrittenSentence(part.text, lambda: SentenceSpans([None] * len(hypothesis.tokens)))
                if part.text
                else line.passages[number].write(hypothesis, branches)
            )
        return written[key]

    best_text = line.join(partial(write, combinations[0]))
    texts = {best_text.text: combinations[0]}
    for ranks in combinations[1:]:
        texts.setdefault(line.join(partial(write, ranks)).text, ranks)
    candidates = []
    for text, ranks in list(texts.items())[: max(request.nbest, 1)]:
        chosen = _chosen(parts, ranks)
        values = reduce(add, (one.features for one in chosen)).tolist()
        features = dict(zip(parts[0].nbest.feature_names, values, strict=True))
        candidates.append(Candidate(text, sum(one.score for one in chosen), features))
    explanation = _explanation(line, parts, combinations[0], best_text) if request.explain else None
    best, listed = candidates[0], candidates if request.nbest > 0 else ()
    confidence, warnings = _confidence(line, parts), tuple(_warnings(line, parts, best_text))
    found = Translation(
        best.text, best.score, best.features, tuple(listed), explanation, confidence, warnings
    )
    if confidence >= request.min_confidence:
        return found
    words = (word for passage in line.passages for word in passage.sentence.words)
    return withheld(found, " ".join(words) if line.text is None else line.text)


def mean_confidence(weighted: Sequence[tuple[float, int]]) -> float:
    """The mean of confidences, each with its weight. It is 1 only if they all are."""
    if all(confidence == 1 for confidence, _ in weighted):
        return 1.0
    total = sum(weight * confidence for confidence, weight in weighted)
    return min(round(total / sum(weight for _, weight in weighted), 3), 0.999)


def withheld(found: Translation, text: str) -> Translation:
    """Puts the source `text` in the place of a translation that is too doubtful for the request."""
    return replace(
        found,
        text=text,
        nbest=tuple(replace(one, text=text) for one in found.nbest[:1]),
        warnings=tuple(replace(one, target=None) for one in found.warnings),
        withheld=True,
    )


def _warnings(line: Line, parts: Sequence[Part], text: WrittenText) -> Iterator[TranslationWarning]:
    if not any(part.doubts for part in parts):
        return
    located = text.locate()
    for number, (passage, part) in enumerate(zip(line.passages, parts, strict=True)):
        # An ICU argument that a term translated leaves its own sentences unwritten.
        if part.doubts and number in located:
            sources = line.source_spans(passage)
            yield from (doubt.located(sources, located[number]) for doubt in part.doubts)


def _confidence(line: Line, parts: Sequence[Part]) -> float:
    weighted = zip(parts, line.passages, strict=True)
    return mean_confidence([(part.confidence, passage.weight) for part, passage in weighted])


def _chosen(parts: Sequence[Part], ranks: Ranks) -> list[Hypothesis]:
    return [part.nbest.hypotheses[rank] for part, rank in zip(parts, ranks, strict=True)]


def _explanation(line: Line, parts: Sequence[Part], ranks: Ranks, text: WrittenText) -> Explanation:
    chosen = _chosen(parts, ranks)
    shown = [passage.shown(one) for passage, one in zip(line.passages, chosen, strict=True)]
    whole = concatenate([one for _, one in shown], [len(source) for source, _ in shown])
    assert whole.derivation is not None
    source = tuple(word for words, _ in shown for word in words)
    spans = tuple(_token_spans(line, chosen, text))
    return Explanation(source, whole.words, whole.derivation, tokens=whole.tokens, spans=spans)


def _token_spans(
    line: Line, chosen: Sequence[Hypothesis], text: WrittenText
) -> Iterator[TokenSpans]:
    """The spans of every token of the hypotheses that `text` was written from, in their order."""
    located = text.locate()
    for number, (passage, hypothesis) in enumerate(zip(line.passages, chosen, strict=True)):
        sources = line.source_spans(passage)
        targets = located.get(number, [None] * len(hypothesis.tokens))
        for token, target in zip(hypothesis.tokens, targets, strict=True):
            yield TokenSpans(sources[token.source] if token.source >= 0 else None, target)
