"""Japanese word segmentation, which the extra `ja` provides."""

import shlex
from functools import cached_property
from pathlib import Path
from typing import Any

from hiero.errors import HieroError

# MeCab takes quadratic time over a long run of characters that it does not know.
_PIECE_CHARACTERS = 256


def load_tagger() -> Any:
    try:
        import fugashi
        import unidic_lite
    except ImportError:
        raise HieroError("Japanese text needs the extra ja: pip install 'hiero-mt[ja]'") from None
    # Naming the dictionary keeps any other that is installed from changing a model's words.
    folder = Path(unidic_lite.DICDIR)
    return fugashi.GenericTagger(shlex.join(["-r", str(folder / "mecabrc"), "-d", str(folder)]))


class JapaneseSegmenter:
    """Loads its dictionary on first use, since translating into Japanese needs none."""

    @cached_property
    def _tagger(self) -> Any:
        return load_tagger()

    def words(self, text: str) -> list[str]:
        return [
            node.surface
            for start in range(0, len(text), _PIECE_CHARACTERS)
            for node in self._tagger(text[start : start + _PIECE_CHARACTERS])
        ]
