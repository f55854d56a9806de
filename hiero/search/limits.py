"""How far tuning has narrowed a model's search."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from hiero.checksums import replace_recorded
from hiero.errors import ModelError
from hiero.settings import DecodeOptions


@dataclass(frozen=True)
class SearchLimits:
    """The defaults are the full search."""

    beam: int = DecodeOptions.beam
    """What the default beam stands for. A narrower beam shrinks in proportion."""
    inner_gaps: bool = True
    """Whether to look for rules with a gap between two words, which takes many look-ups."""

    def at(self, asked: int) -> Self:
        """The limits when this beam is asked for. One above the default gets the full search."""
        if asked > DecodeOptions.beam:
            return type(self)(asked)
        return type(self)(max(round(asked * self.beam / DecodeOptions.beam), 1), self.inner_gaps)

    def save(self, path: Path) -> None:
        with replace_recorded(path) as unfinished:
            unfinished.write_text(json.dumps(asdict(self)) + "\n", encoding="ascii")

    @classmethod
    def load(cls, path: Path) -> Self:
        """The limits that tuning stored, or else the full search."""
        try:
            found = cls(**json.loads(path.read_bytes()))
            is_typed = type(found.beam) is int and type(found.inner_gaps) is bool
            if not (is_typed and 1 <= found.beam <= DecodeOptions.beam):
                raise ValueError
        except FileNotFoundError:
            return cls()
        except OSError as error:
            raise ModelError(f"{path}: {error.strerror}") from None
        except (ValueError, TypeError, RecursionError):
            raise ModelError(f"{path}: is damaged; delete it, or tune the model again") from None
        return found


FULL_SEARCH = SearchLimits()
