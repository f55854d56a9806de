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
    """The place that it was read from, as `file:line`, for error messages."""
    context: str | None = None
    """A catalogue's `msgctxt`, or an app's key."""
    date: int | None = None
    """When the pair was last changed, in Unix time, if its file says so."""
    file_date: int | None = None
    """When its file was last revised. This only orders the pairs of one update."""
    fault: str = ""
    """Why the pair could not be read. Only a lenient reader yields such a pair."""


@dataclass(frozen=True)
class CorpusFiles:
    """A corpus: either `source` and `targets`, with a sentence a line, or bilingual `corpora`."""

    source: Path | None = None
    targets: tuple[Path, ...] = ()
    alignments: tuple[Path, ...] = ()
    corpora: tuple[Path, ...] = ()
    """Bilingual files, and folders and archives of them."""
    encoding: str | None = None
    columns: tuple[str, str] | None = None
    """The source's and the target's column in a table, or their languages in a TMX file."""

    @property
    def name(self) -> str:
        """What error messages call the corpus."""
        return ", ".join(map(str, self.corpora or (self.source,)))


@dataclass(frozen=True)
class Cleaning:
    """What becomes of a corpus's unreadable and unsound pairs."""

    leaves_out: bool = False
    """If not set, an unreadable pair is an error, and an unsound one gets a warning."""
    rejects: Path | None = None
    """The file that lists them."""


def ask_for_corpus(prefix: str = "") -> str:
    """The message for a corpus that is missing. Its flags start with `prefix`, such as `dev-`."""
    return (
        f"Give --{prefix}source and --{prefix}target, or --{prefix}corpus for files that hold both."
    )
