"""The features of each kind of grammar, with weights that work untuned."""

from hiero._native import FEATURE_WEIGHTS
from hiero.settings import ModelSettings

# Programs read n-best lists and Moses tables by column, so these features keep this order, and
# newer ones come after them.
_RELEASED_ORDER = (
    *("p_source_given_target", "lex_source_given_target"),
    *("p_target_given_source", "lex_target_given_source"),
    *("best_source_given_target", "best_target_given_source", "insertions", "deletions"),
    *("unaligned_source", "unaligned_target"),
    *("frequency", "rarity", "source_rarity", "target_rarity"),
)
LM_WEIGHT = 0.8
_EVERY_SYSTEM = {
    "lm": LM_WEIGHT,
    "lm_unknown": 0.0,
    "words": 1.7,
    "rules": -0.6,
    "unknown": -100.0,
    **dict.fromkeys(_RELEASED_ORDER, 0.0),
    **FEATURE_WEIGHTS,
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
_NORMALIZED = {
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
    "normalized-2": _NORMALIZED,
    "normalized-3": _NORMALIZED,
    "phrase": {**_ORIENTATIONS, "distortion": -0.1},
    "tree": {**_GAPS, "gap_first": 0.0, "glue": -4.0, "swapped_glue": 0.0},
}

MATCH_WEIGHTS = {"match_rules": -1.0, "match_words": 0.5, "match_template": 1.0, "match_lm": 0.2}
"""The features of near matches, which are stored pairs that resemble the sentence."""
_MEMORY_WEIGHTS = {"match_rules": -0.4, "match_words": 1.0, "match_template": 3.0, "match_lm": 0.45}
"""Replaces `MATCH_WEIGHTS` for raw text. Such a corpus is usually a translation memory, whose near
matches deserve more trust."""
NEWER_LESSON_WEIGHTS = {"lesson_gain": 0.35, "lesson_rarity": -0.8, "lesson_links": 1.3}
LESSON_WEIGHTS = {
    **{"lesson_rules": -0.45, "lesson_words": 0.6, "lesson_match": 3.8, "lesson_lm": 0.6},
    **NEWER_LESSON_WEIGHTS,
}
"""The features of lessons, which are the pairs that `learn` was given."""
NEURAL_WEIGHTS = {
    **{"neural": 0.3, "neural_tokens": 0.4},
    **{"neural_rules": -0.5, "neural_words": 0.5, "neural_lm": 0.3},
}
"""The features of an attached neural model: two from rescoring, and three from its proposal."""
PROJECT_NEURAL_WEIGHTS = {
    **{"neural": 0.18, "neural_tokens": 0.24},
    **{"neural_rules": -0.12, "neural_words": 0.12, "neural_lm": 0.08},
}
"""Replaces `NEURAL_WEIGHTS` in a project, whose own wording those would override."""
BAN = -50.0
"""Whatever the other weights are, one this low is paid only where every translation pays it."""
MEANING_WEIGHTS = {
    "negations": BAN,
    "implied_negations": -1.5,
    "dropped_words": -6.0,
    "added_words": -4.0,
}
"""The faults of meaning. BLEU hardly notices them, so tuning may only make them dearer."""
_COMPOUND_WEIGHTS = {"joints": 0.0, "hyphens": 0.0}
"""These let tuning cancel the `words` bonus for the extra tokens of a split compound."""
WITH_CONTEXT = {
    **{"words": 2.9, "rules": -0.1, "rarity": -0.5, "source_rarity": 0.0, "target_rarity": -1.4},
    **{"lex_source_given_target": 0.0, "lex_target_given_source": 0.0},
    **{"best_target_given_source": 0.0, "p_target_given_source": 0.4},
    **{"one_gap": 0.0, "swapped_gaps": -0.3, "gap_first": 0.2},
    **{"distortion": 0.02, "swaps": 0.0, "jumps": 0.0},
    **{"implied_negations": -4.0, "dropped_words": -11.0, "added_words": -7.0},
}
"""Tuning's starting weights for the features whose work the joint model partly takes over, and for
the faults of meaning, which must grow with the scores that the context models add."""
PROJECT_SHIFTS = {
    "lm_unknown": 0.6,
    "words": -0.08,
    "rules": -0.2,
    "one_gap": -0.25,
    "match_template": 0.7,
    "reverse_words": -0.1,
    "reverse_links": -0.05,
}
"""What tuning first adds to a base's weights for a project, whose text is further from the base's
corpus than the base's own dev set was."""


def system_weights(settings: ModelSettings) -> dict[str, float]:
    """The features that a model with these settings has before tuning, with their weights."""
    weights = _EVERY_SYSTEM | _BY_GRAMMAR[settings.grammar]
    if settings.grammar == "phrase" and settings.reordering == "subtree":
        weights["subtree"] = 0.5
    if settings.orientations:
        weights |= {**_ORIENTATIONS, "distortion": -0.1}
    if settings.hf_feature:
        weights["head_final"] = 0.0
    if settings.sentence_lexicon:
        weights |= {"sentence_insertions": -0.3, "sentence_deletions": -0.3}
    # The papers' systems have no near matches, until tuning adds them with the context models.
    matches = dict.fromkeys(MATCH_WEIGHTS, 0.0)
    if settings.grammar == "hierarchical":
        matches = _MEMORY_WEIGHTS if settings.source_lang else MATCH_WEIGHTS
    compounds = _COMPOUND_WEIGHTS if settings.source_lang else {}
    meaning = MEANING_WEIGHTS if settings.checks_meaning else {}
    return weights | matches | LESSON_WEIGHTS | compounds | meaning
