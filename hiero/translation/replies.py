"""Writes the translation of a text from the n-best lists of its sentences."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from operator import add

from hiero.search.joining import Ranks, concatenate
from hiero.search.results import Hypothesis, NBest
from hiero.text.written import Branches, SentenceSpans, WrittenSentence, WrittenText
from hiero.translation.frontend import Line
from hiero.translation.request import Request
from hiero.translation.results import (
    Candidate,
    Explanation,
    TokenSpans,
    Translation,
    TranslationWarning,
)


@dataclass(frozen=True)
class Part:
    """The translations of one sentence."""

    nbest: NBest
    text: str | None = None
    """A taught or chosen translation, which is given back exactly instead of being written."""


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
    warnings = tuple(_unknown_words(line, _chosen(parts, combinations[0]), parts, best_text))
    is_searched = any(part.nbest.best.features.any() for part in parts)
    confidence = round(0.8 * 0.6 ** len(warnings), 3) if is_searched else 1.0
    found = Translation(
        best.text, best.score, best.features, tuple(listed), explanation, confidence, warnings
    )
    return found if confidence >= request.min_confidence else _withheld(found, line)


def _withheld(found: Translation, line: Line) -> Translation:
    """Puts the source in the place of a translation that is too doubtful for the request."""
    words = (word for passage in line.passages for word in passage.sentence.words)
    text = " ".join(words) if line.text is None else line.text
    return replace(
        found,
        text=text,
        nbest=tuple(replace(one, text=text) for one in found.nbest[:1]),
        warnings=tuple(replace(one, target=None) for one in found.warnings),
        withheld=True,
    )


def _unknown_words(
    line: Line, chosen: Sequence[Hypothesis], parts: Sequence[Part], text: WrittenText
) -> Iterator[TranslationWarning]:
    names = parts[0].nbest.feature_names
    if "unknown" not in names or not any(one.features[names.index("unknown")] for one in chosen):
        return
    copies = [
        token.source >= 0 and token.text == part.nbest.source[token.source] and token.text.isalpha()
        for part, one in zip(parts, chosen, strict=True)
        for token in one.tokens
    ]
    for is_copy, spans in zip(copies, _token_spans(line, chosen, text), strict=True):
        if is_copy:
            yield TranslationWarning("unknown", *spans)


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
