"""Writes the translation of a text from the n-best lists of its sentences."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from operator import add
from typing import Any

from hiero.search.joining import Ranks, concatenate
from hiero.search.results import Hypothesis, NBest
from hiero.translation.frontend import Line
from hiero.translation.request import Request
from hiero.translation.results import Candidate, Explanation, Translation


@dataclass(frozen=True)
class Part:
    """The translations of one sentence."""

    nbest: NBest
    text: str | None = None
    """A taught or chosen translation, which is given back exactly instead of being written."""


def reply(
    request: Request, line: Line, parts: Sequence[Part], combinations: Sequence[Ranks]
) -> Translation:
    """The first of `combinations` is the best. Those that repeat an earlier text are left out."""
    written: dict[tuple[object, ...], str] = {}

    def write(ranks: Ranks, number: int, branches: Mapping[Any, str]) -> str:
        part, key = parts[number], (number, ranks[number], *branches.values())
        if key not in written:
            hypothesis = part.nbest.hypotheses[ranks[number]]
            written[key] = part.text or line.passages[number].write(hypothesis, branches)
        return written[key]

    texts: dict[str, Ranks] = {}
    for ranks in combinations:
        texts.setdefault(line.join(partial(write, ranks)), ranks)
    candidates = []
    for text, ranks in list(texts.items())[: max(request.nbest, 1)]:
        chosen = _chosen(parts, ranks)
        values = reduce(add, (one.features for one in chosen)).tolist()
        features = dict(zip(parts[0].nbest.feature_names, values, strict=True))
        candidates.append(Candidate(text, sum(one.score for one in chosen), features))
    explanation = _explanation(line, parts, combinations[0]) if request.explain else None
    best, listed = candidates[0], candidates if request.nbest > 0 else ()
    return Translation(best.text, best.score, best.features, tuple(listed), explanation)


def _chosen(parts: Sequence[Part], ranks: Ranks) -> list[Hypothesis]:
    return [part.nbest.hypotheses[rank] for part, rank in zip(parts, ranks, strict=True)]


def _explanation(line: Line, parts: Sequence[Part], ranks: Ranks) -> Explanation:
    shown = [
        passage.shown(hypothesis)
        for passage, hypothesis in zip(line.passages, _chosen(parts, ranks), strict=True)
    ]
    whole = concatenate([one for _, one in shown], [len(source) for source, _ in shown])
    assert whole.derivation is not None
    source = tuple(word for words, _ in shown for word in words)
    return Explanation(source, whole.words, whole.derivation, tokens=whole.tokens)
