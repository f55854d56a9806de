"""The features of each system, with weights that work untuned."""

from hiero.settings import ModelSettings

_EVERY_SYSTEM = {
    "lm": 1.0,
    "lm_unknown": 0.0,
    "words": 2.0,
    "rules": -0.3,
    "unknown": -100.0,
    "p_source_given_target": 0.4,
    "lex_source_given_target": 0.3,
    "p_target_given_source": 0.4,
    "lex_target_given_source": 0.2,
    "best_source_given_target": 0.1,
    "best_target_given_source": 0.1,
    "insertions": 0.0,
    "deletions": 0.0,
    "unaligned_source": 0.0,
    "unaligned_target": 0.0,
    "frequency": 0.0,
    "rarity": -0.5,
    "source_rarity": 0.0,
    "target_rarity": 0.0,
}
_GAPS = {"one_gap": -0.5, "more_gaps": -0.5, "swapped_gaps": 0.0}
_ORIENTATIONS = {
    f"{neighbour}_{orientation}": 0.3
    for neighbour in ("previous", "next")
    for orientation in ("monotone", "swap", "right", "left")
}
_PAPER = {
    **_GAPS,
    "edge_gaps": 0.0,
    "phrase_rules": -0.5,
    "reordering_phrase_rules": -0.5,
    "height": 0.0,
    "width": 0.0,
}
_BY_GRAMMAR = {
    "hierarchical": {
        **_GAPS,
        "edge_gaps": 0.0,
        "gap_first": 0.0,
        **_ORIENTATIONS,
        "distortion": -0.05,
        "swaps": 0.0,
        "jumps": -0.3,
    },
    "normalized-2": _PAPER,
    "normalized-3": _PAPER,
    "phrase": {**_ORIENTATIONS, "distortion": -0.1},
    "tree": {**_GAPS, "gap_first": 0.0, "glue": -4.0, "swapped_glue": 0.0},
}

CONTEXT_WEIGHTS = {"class_lm": 0.3, "order_near": 0.3, "order_far": 0.1}


def system_weights(settings: ModelSettings) -> dict[str, float]:
    weights = _EVERY_SYSTEM | _BY_GRAMMAR[settings.grammar]
    if settings.grammar == "phrase" and settings.reordering == "subtree":
        weights["subtree"] = 0.5
    if settings.hf_feature:
        weights["head_final"] = 0.0
    return weights
