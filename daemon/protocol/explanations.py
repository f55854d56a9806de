"""An explanation as the fields of a JSON reply."""

from dataclasses import asdict

from hiero.pairs import format_links
from hiero.search.results import Explanation

_REACH = 50
"""How far from an unlinked word the linked words of its rule are looked for."""


def explanation_fields(explanation: Explanation) -> dict[str, object]:
    derivation = explanation.derivation
    return {
        "source_words": explanation.source,
        "target_words": explanation.target,
        "derivation": [
            {
                "source": step.rule.source,
                "target": step.rule.target,
                "span": step.span,
                "gaps": step.gaps,
            }
            for step in derivation.steps
        ],
        "alignment": format_links(derivation.alignment),
        "target_rules": _target_rules(explanation),
        "unknown": derivation.unknown,
        "nearest": explanation.nearest and asdict(explanation.nearest),
    }


def _target_rules(explanation: Explanation) -> list[int | None]:
    """For each target word, the number of the step that wrote it."""
    steps, words = explanation.derivation.steps, explanation.target
    readers: dict[int, int] = {}
    for number, step in sorted(enumerate(steps), key=lambda one: one[1].span[0] - one[1].span[1]):
        readers |= dict.fromkeys(range(*step.span), number)  # Narrower steps fill the gaps.
    writers: list[int | None] = [None] * len(words)
    for source, target in explanation.derivation.alignment:
        writers[target] = readers.get(source)
    # An unlinked word belongs to the latest rule, or else the next, that has it to spare.
    spare = [list(step.rule.target) for step in steps]
    for word, writer in zip(words, writers, strict=True):
        if writer is not None and word in spare[writer]:
            spare[writer].remove(word)
    for at, word in enumerate(words):
        if writers[at] is None:
            around = (*writers[max(at - _REACH, 0) : at][::-1], *writers[at : at + _REACH])
            for writer in around:
                if writer is not None and word in spare[writer]:
                    spare[writer].remove(word)
                    writers[at] = writer
                    break
    return writers
