"""Which neural model is attached, and how it is asked. Reading this imports no neural library."""

from dataclasses import dataclass
from pathlib import Path

from hiero.files import stamp

_LIBRARY_BYTES = 110 << 20
"""The libraries, a tokeniser, and the hidden layers of one batch."""
_GROWTH = 1.5
"""How many times the size of its file a model takes in memory."""
_GROWTH_OF_VOCABULARY = 330
"""The same for the vocabulary's file, since a batch scores every entry for each of its tokens."""


@dataclass(frozen=True)
class Attachment:
    folder: Path
    """A CTranslate2 model, with its tokeniser's files."""
    prefix: str = ""
    """Text before each source, such as T5's instruction."""
    source_token: str = ""
    """A token before each source, and `target_token` one before each translation. Multilingual
    models name their languages so."""
    target_token: str = ""

    @property
    def weights_file(self) -> Path:
        return self.folder / "model.bin"

    @property
    def memory(self) -> int:
        """The bytes that a process needs for this model."""
        vocabulary = max(map(_size, self.folder.glob("*_vocabulary.*")), default=0)
        weights = int(_GROWTH * _size(self.weights_file))
        return _LIBRARY_BYTES + weights + _GROWTH_OF_VOCABULARY * vocabulary


def _size(path: Path) -> int:
    found = stamp(path)
    return found[1] if found else 0
