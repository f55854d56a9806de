"""An explanation as the fields of a JSON reply."""

from dataclasses import asdict

from hiero.pairs import format_links
from hiero.translation.results import Explanation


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
        "target_rules": [token.rule if token.rule >= 0 else None for token in explanation.tokens],
        "unknown": derivation.unknown,
        "nearest": explanation.nearest and asdict(explanation.nearest),
    }
