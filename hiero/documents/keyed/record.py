"""The record beside a filled file of which strings a machine wrote, and from what sources.

These formats have no mark for review, and do not say what a string was translated from.
"""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Self

from hiero.errors import InputError


class Origin(NamedTuple):
    source: str
    """A digest of the source that the string was last known to translate."""
    target: str
    note: str
    """The note of a machine's draft, or nothing for a person's translation."""


@dataclass
class Record:
    origins: dict[str, Origin] = field(default_factory=dict)

    @classmethod
    def parse(cls, data: bytes | None, output: str) -> Self:
        try:
            rows = json.loads(data or b"{}").items()
            return cls({key: Origin(*map(str, row)) for key, row in rows})
        except (ValueError, TypeError, AttributeError, RecursionError) as error:
            line = getattr(error, "lineno", 1)
            raise InputError(
                f"{record_path(Path(output))}:{line}: is damaged; mend it, or remove it to take "
                "all that file's strings as reviewed"
            ) from None

    def spelled(self) -> bytes:
        """A line for each string, so that version control can merge the file."""
        rows = (f"{json.dumps(key)}: {json.dumps(row)}" for key, row in self.origins.items())
        return ("{\n" + ",\n".join(rows) + "\n}\n").encode()

    def origin(self, key: str, target: str) -> Origin | None:
        """None if the string is new, or if a person has changed it since."""
        found = self.origins.get(key)
        return found if found and found.target == digest(target) else None


def record_path(output: Path) -> Path:
    return output.with_name(f".{output.name}.hiero")


def stored_record(output: Path) -> bytes | None:
    path = record_path(output)
    return path.read_bytes() if path.is_file() else None


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode(), digest_size=6).hexdigest()
