"""Every scorer. A new one is a module in this folder, and an entry here."""

from hiero.scorers.channel import CHANNEL_MODEL
from hiero.scorers.class_lm.scorer import CLASS_LM
from hiero.scorers.format_2.scorers import ORDER_MODEL, RESCORER
from hiero.scorers.joint.scorer import JOINT_MODEL
from hiero.scorers.reverse import REVERSE_MODEL
from hiero.scorers.word_forms.scorer import WORD_FORMS

# Programs read n-best lists by column, so a new scorer goes last.
SCORERS = (
    CLASS_LM,
    JOINT_MODEL,
    ORDER_MODEL,
    RESCORER,
    CHANNEL_MODEL,
    REVERSE_MODEL,
    WORD_FORMS,
)


def learned_weights() -> dict[str, float]:
    """The starting weights of the scorers that tuning learns."""
    return {name: weight for one in SCORERS if one.learn for name, weight in one.weights.items()}
