"""Scores one system, or compares two, by several metrics."""

from collections.abc import Sequence
from dataclasses import dataclass

from hiero.corpus.lines import is_blank
from hiero.errors import InputError
from hiero.metrics.bootstrap import Comparison, paired_bootstrap
from hiero.metrics.catalog import METRICS
from hiero.metrics.metric import Preparation, word_splitter


@dataclass(frozen=True)
class Text:
    name: str
    """What error messages call the text, such as its file's name."""
    lines: Sequence[str]


@dataclass(frozen=True)
class Result:
    score: float
    signature: str
    compare: Comparison | None
    """The comparison with the second system, if there is one."""


def evaluate(
    metrics: Sequence[str],
    systems: Sequence[Text],
    references: Sequence[Text],
    preparation: Preparation,
) -> dict[str, Result]:
    """Scores the first system, and compares any second with it. All texts have equal lengths."""
    if all(is_blank(line) for text in references for line in text.lines):
        raise InputError(f"{references[0].name}: there are no references to score against")
    for name in metrics:
        _check_lengths(name, [*systems, *references], preparation)
    # A blank reference counts as missing, unless it is the only reference for its line.
    by_line = [
        [line for line in lines if not is_blank(line)] or [""]
        for lines in zip(*(text.lines for text in references), strict=True)
    ]
    results = {}
    for name in metrics:
        metric = METRICS[name](by_line, preparation)
        first, *others = (metric.statistics(system.lines) for system in systems)
        comparison = paired_bootstrap(metric, first, others[0]) if others else None
        results[name] = Result(metric.score(first.sum(axis=0)), metric.signature, comparison)
    return results


def _check_lengths(name: str, texts: Sequence[Text], preparation: Preparation) -> None:
    limit = METRICS[name].max_words
    if limit is None:
        return
    split = word_splitter(preparation)
    for text in texts:
        for number, line in enumerate(text.lines, 1):
            if len(line) > limit and (words := len(split(line))) > limit:
                raise InputError(
                    f"{text.name}:{number}: {words:,} words, but {name} takes at most {limit:,}"
                )
