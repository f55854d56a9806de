"""Moses's lexicalised reordering tables, and how their columns map onto our orientations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from hiero.errors import InputError
from hiero.formats.escaping import escape
from hiero.formats.fields import SEPARATOR, format_number
from hiero.grammar.rule import ScoredRule

# The column that scores each of: monotone, swap, jump right, jump left.
_TURN_COLUMNS = {
    "msd": (0, 1, 2, 2),
    "mslr": (0, 1, 3, 2),
    "monotonicity": (0, 1, 1, 1),
    "leftright": (0, 1, 0, 1),
}
_SIDES = {
    "backward": (True, False),
    "unidirectional": (True, False),
    "forward": (False, True),
    "bidirectional": (True, True),
}
_NO_EFFECT = ("wbe", "phrase", "allff", "fe", "f")

EXPORTED_TYPE = "wbe-mslr-bidirectional-fe-allff"


@dataclass(frozen=True)
class ReorderingType:
    columns: tuple[int | None, ...]
    """For each of our eight orientations, the column that scores it, if any."""
    by_target: bool
    """Whether the table has a line for each pair, or just for each source phrase."""

    @classmethod
    def parse(cls, text: str) -> "ReorderingType":
        """Reads a name such as `wbe-msd-bidirectional-fe-allff`."""
        parts = text.split("-")
        for part in parts:
            if part not in (*_TURN_COLUMNS, *_SIDES, *_NO_EFFECT):
                raise InputError(f"reordering models of the kind {part!r} are not supported")
        turns = next((_TURN_COLUMNS[part] for part in parts if part in _TURN_COLUMNS), None)
        if turns is None:
            raise InputError(f"reordering type {text} names none of {', '.join(_TURN_COLUMNS)}")
        previous, following = next(
            (_SIDES[part] for part in parts if part in _SIDES), (True, False)
        )
        offset = max(turns) + 1 if previous else 0
        columns = (
            *(turn if previous else None for turn in turns),
            *(offset + turn if following else None for turn in turns),
        )
        return cls(columns, by_target="f" not in parts)

    @property
    def width(self) -> int:
        return 1 + max(column for column in self.columns if column is not None)

    def orientations(self, logs: Sequence[float]) -> tuple[float, ...]:
        """Our eight values from a line's log probabilities."""
        if len(logs) != self.width:
            raise InputError(f"there are {len(logs)} scores, not {self.width}")
        return tuple(0.0 if column is None else logs[column] for column in self.columns)


def format_reordering(scored: ScoredRule) -> str:
    """A phrase pair's line in a table of `EXPORTED_TYPE`."""
    columns = ReorderingType.parse(EXPORTED_TYPE).columns
    logs = dict(zip(columns, scored.orientations, strict=True))
    fields = (
        " ".join(escape(str(word)) for word in scored.rule.source),
        " ".join(escape(str(word)) for word in scored.rule.target),
        " ".join(format_number(math.exp(logs[column])) for column in range(len(columns))),
    )
    return f" {SEPARATOR} ".join(fields)
