"""What can be wrong with a pair."""

from enum import Enum


class Flaw(Enum):
    """Each value completes the phrase "pairs ..." in a warning."""

    UNREADABLE = "that cannot be read"
    SWAPPED = "with source and target swapped"
    LANGUAGE = "in the wrong language"
    COPY = "whose target is a copy of the source"
    SHIFTED = "whose sides are misaligned, so that the lines are out of step"
    MISMATCHED = "whose sides do not match"
    PLACEHOLDERS = "whose placeholders differ"
    LENGTH = "with one side far longer than the other"

    @property
    def code(self) -> str:
        """The reason in a file of rejects."""
        return self.name.lower()
