"""Glue rules, which our search has built in. Their scores become aliases of its features."""

from collections.abc import Iterator, Mapping

from hiero.errors import InputError
from hiero.interop.fields import LABEL
from hiero.interop.recipe import Alias
from hiero.interop.tables import LabelledRule

_TOP = "S"
_START, _END, _FIRST, _JOIN = ("<s>",), (_TOP, "</s>"), (LABEL,), (_TOP, LABEL)


class Glue:
    """Collects a grammar's glue: `S -> S X`, and `S -> X` or `S -> <s>` with `S -> S </s>`."""

    def __init__(self) -> None:
        self._features: dict[tuple[str, ...], Mapping[str, float]] = {}

    def __bool__(self) -> bool:
        return bool(self._features)

    def add(self, labelled: LabelledRule) -> None:
        rule = labelled.scored.rule
        gaps = [_TOP if label == labelled.label else label for label in labelled.gap_labels]
        shape = tuple(gaps[item] if isinstance(item, int) else item for item in rule.source)
        is_glue = labelled.label != LABEL and rule.source == rule.target
        if not is_glue or shape not in (_START, _END, _FIRST, _JOIN):
            raise InputError(
                "rules without a source word are not supported, but for the usual monotone glue"
            )
        if shape in self._features:
            raise InputError("this glue rule is given twice")
        self._features[shape] = labelled.scored.features

    def aliases(self) -> Iterator[Alias]:
        if set(self._features) not in ({_START, _END, _JOIN}, {_FIRST, _JOIN}):
            raise InputError(
                "the glue rules must be S -> S X with either S -> X, or S -> <s> and S -> S </s>"
            )
        for shape, features in self._features.items():
            for name, value in features.items():
                if shape == _JOIN:
                    yield "glue", name, value
                # The other rules apply once a sentence. With `S -> <s>`, even the first span is
                # joined on, so `S -> S X` applies once more than our `glue` feature counts.
                if shape != _JOIN or _START in self._features:
                    yield "sentence", name, value
