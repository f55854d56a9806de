"""The files that a user names as a corpus, and the pairs that are read from them."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, slots=True)
class TextPair:
    """A pair as it was read: not tokenised, and with its alignments not yet parsed."""

    source: str
    targets: tuple[str, ...]
    alignments: tuple[str, ...] = ()
    where: str = ""
    """`file:line`, for messages."""


@dataclass(frozen=True)
class CorpusFiles:
    """Either `source` and `targets`, a sentence a line, or `corpora` that hold both."""

    source: Path | None = None
    targets: tuple[Path, ...] = ()
    alignments: tuple[Path, ...] = ()
    corpora: tuple[Path, ...] = ()
    """Files, folders and archives."""
    encoding: str | None = None
    columns: tuple[str, str] | None = None
    """The source's and the target's column in a table, or their languages in a TMX file."""

    @property
    def name(self) -> str:
        """For messages."""
        return ", ".join(map(str, self.corpora or (self.source,)))
