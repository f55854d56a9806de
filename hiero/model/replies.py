"""One translation of a text, from the lists of its sentences."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from operator import add
from typing import Any

from hiero.model.frontend import Line
from hiero.search.joining import Ranks, join
from hiero.search.results import Candidate, Explanation, NBest, Translation


@dataclass(frozen=True)
class Part:
    nbest: NBest
    text: str | None = None
    """What was taught, where that comes back exactly."""


def reply(
    line: Line, parts: Sequence[Part], combinations: Sequence[Ranks], nbest: int, explain: bool
) -> Translation:
    """The first of `combinations` is the best. Those that repeat an earlier text are left out."""
    written: dict[tuple[object, ...], str] = {}

    def write(ranks: Ranks, number: int, branches: Mapping[Any, str]) -> str:
        part, key = parts[number], (number, ranks[number], *branches.values())
        if key not in written:
            passage = line.passages[number]
            written[key] = part.text or passage.write(part.nbest, ranks[number], branches)
        return written[key]

    texts: dict[str, Ranks] = {}
    for ranks in combinations:
        texts.setdefault(line.join(partial(write, ranks)), ranks)
    candidates = []
    for text, ranks in list(texts.items())[: max(nbest, 1)]:
        chosen = [(part.nbest, rank) for part, rank in zip(parts, ranks, strict=True)]
        values = reduce(add, (one.features[rank] for one, rank in chosen)).tolist()
        features = dict(zip(parts[0].nbest.feature_names, values, strict=True))
        candidates.append(Candidate(text, sum(float(n.scores[r]) for n, r in chosen), features))
    explanation = _explanation(line, parts, combinations[0]) if explain else None
    best = candidates[0]
    return Translation(best.text, best.score, best.features, tuple(candidates[:nbest]), explanation)


def _explanation(line: Line, parts: Sequence[Part], ranks: Ranks) -> Explanation:
    shown = []
    for passage, part, rank in zip(line.passages, parts, ranks, strict=True):
        own = passage.explain(part.nbest, rank)
        one = part.nbest.only([rank])
        shown.append(
            replace(
                one, source=own.source, words=[own.target], derivations=[own.derivation], sources=()
            )
        )
    joined = join(shown, [[0] * len(shown)])
    return Explanation(joined.source, joined.words[0], joined.derivations[0])
