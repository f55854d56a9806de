"""The features of each system, with weights that work untuned."""

from hiero.settings import ModelSettings

_EVERY_SYSTEM = {
    "lm": 0.8,
    "lm_unknown": 0.0,
    "words": 1.7,
    "rules": -0.6,
    "unknown": -100.0,
    "p_source_given_target": 0.55,
    "lex_source_given_target": 0.05,
    "p_target_given_source": 0.5,
    "lex_target_given_source": 0.1,
    "best_source_given_target": 0.13,
    "best_target_given_source": 0.17,
    "insertions": 0.0,
    "deletions": -1.4,
    "unaligned_source": -0.25,
    "unaligned_target": 0.0,
    "frequency": 0.0,
    "rarity": -1.1,
    "source_rarity": 0.8,
    "target_rarity": -2.5,
}
_GAPS = {"one_gap": -0.45, "more_gaps": 0.0, "swapped_gaps": 0.2}
_ORIENTATIONS = {
    "previous_monotone": 0.35,
    "previous_swap": 0.25,
    "previous_right": 0.3,
    "previous_left": 0.2,
    "next_monotone": 0.9,
    "next_swap": 0.3,
    "next_right": 0.4,
    "next_left": 0.2,
}
_PAPER = {
    **_GAPS,
    "edge_gaps": 0.0,
    "phrase_rules": -0.3,
    "reordering_phrase_rules": -1.0,
    "height": 0.0,
    "width": 0.0,
}
_BY_GRAMMAR = {
    "hierarchical": {
        **_GAPS,
        "edge_gaps": -0.3,
        "gap_first": 0.5,
        **_ORIENTATIONS,
        "distortion": -0.02,
        "swaps": -0.5,
        "jumps": -0.5,
    },
    "normalized-2": _PAPER,
    "normalized-3": _PAPER,
    "phrase": {**_ORIENTATIONS, "distortion": -0.1},
    "tree": {**_GAPS, "gap_first": 0.0, "glue": -4.0, "swapped_glue": 0.0},
}

CONTEXT_WEIGHTS = {"class_lm": 0.4, "order_near": 0.35, "order_far": 0.06}


def system_weights(settings: ModelSettings) -> dict[str, float]:
    weights = _EVERY_SYSTEM | _BY_GRAMMAR[settings.grammar]
    if settings.grammar == "phrase" and settings.reordering == "subtree":
        weights["subtree"] = 0.5
    if settings.hf_feature:
        weights["head_final"] = 0.0
    return weights
