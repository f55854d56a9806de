"""Moses's lexicalised reordering tables, and how their columns map onto our orientations."""

from dataclasses import dataclass

from hiero.errors import InputError

# The column that scores each of: monotone, swap, jump right, jump left.
_ORIENTATION_COLUMNS = {
    "msd": (0, 1, 2, 2),
    "mslr": (0, 1, 3, 2),
    "monotonicity": (0, 1, 1, 1),
    "leftright": (0, 1, 0, 1),
}
# Whether a direction scores the orientation to the previous phrase, and to the next.
_SIDES = {
    "backward": (True, False),
    "unidirectional": (True, False),
    "forward": (False, True),
    "bidirectional": (True, True),
}
# Parts of a type's name that do not affect the columns.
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
            if part not in (*_ORIENTATION_COLUMNS, *_SIDES, *_NO_EFFECT):
                raise InputError(f"reordering models of the kind {part!r} are not supported")
        turns = next(
            (_ORIENTATION_COLUMNS[part] for part in parts if part in _ORIENTATION_COLUMNS), None
        )
        if turns is None:
            raise InputError(
                f"reordering type {text} names none of {', '.join(_ORIENTATION_COLUMNS)}"
            )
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
