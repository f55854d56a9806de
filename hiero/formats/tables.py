"""Choosing the form in which a model's rules are written and read back."""

from hiero.errors import InputError
from hiero.formats.cdec import CdecFormat
from hiero.formats.moses import STANDARD_SCORES, MosesFormat
from hiero.formats.weights import is_positional
from hiero.settings import ModelSettings

TableFormat = MosesFormat | CdecFormat


def exported_format(name: str, settings: ModelSettings) -> TableFormat:
    """The format, `moses` or `cdec`, of the table that a model with `settings` exports."""
    if settings.grammar == "tree":
        raise InputError(
            "the rules of a tree grammar match tree fragments, which neither Moses's nor cdec's "
            "tables can hold; `hiero rules` shows them"
        )
    if name != "moses":
        return CdecFormat()
    scores: tuple[str, ...] = STANDARD_SCORES
    if settings.origin == "foreign":
        scores = tuple(filter(is_positional, settings.rule_features))
    return MosesFormat(scores, hierarchical=settings.grammar != "phrase")
