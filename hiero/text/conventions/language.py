"""One side's conventions, as training found them."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Self

import regex

from hiero.errors import ModelError
from hiero.text.conventions.casing import Truecaser
from hiero.text.conventions.japanese import JapaneseSegmenter
from hiero.text.conventions.quotes import Quoting, Style
from hiero.text.conventions.spacing import Spacer
from hiero.text.letters import Letters
from hiero.text.morphology.compounds import Compounds
from hiero.text.tokens.patterns import CHARACTER

TEXT_VERSION = 2
"""How text is cut into words. Models from before it was recorded have version 1."""

_CHARACTER = regex.compile(CHARACTER)
# What the lists that training copies lack.
_MORE_ABBREVIATIONS = {
    "en": "approx assoc ave blvd cf ch co dept ed eq esp est excl ext fig figs govt incl intl "
    "jr ltd misc mt resp tel univ viz vol vs",
    "de": "abs abt anm bspw bzgl ca evtl exkl ggf inkl nr str tel vgl zzgl",
    "es": "aprox avda dpto núm pág tel",
    "fr": "av bd cf env ex tél",
}


class Language:
    def __init__(
        self,
        code: str,
        conventions: Mapping[str, Any],
        tables: Path | None,
        other_side: "Language | None" = None,
    ) -> None:
        """`tables` is how the paths of this side's sorted tables start."""
        self._other_side = other_side
        self.code = code
        self.version: int = conventions.get("version", 1)
        self.letters = Letters(code)
        self.abbreviations = frozenset(conventions["abbreviations"])
        forms = Path(f"{tables}-case.txt") if tables else None
        self.truecaser = Truecaser(forms, dict(conventions["capitals"]), self.letters)
        rules = conventions.get("compounds")
        parts = Path(f"{tables}-compounds.txt")
        self.compounds = Compounds(parts, rules, self.letters) if rules else None
        self.spacer = Spacer(dict(conventions["spaces"]), knows_quotes=self.version > 1)
        self.keywords = frozenset(conventions.get("keywords", ()))
        self.function_words = frozenset(conventions.get("open_words", ()))
        """Common words that end no sentence, such as articles."""
        self.apostrophe: str = conventions.get("apostrophe", "")
        styles = conventions.get("quotes")
        self.quoting = Quoting(code, styles and [Style(*style) for style in styles])
        seen_marks = "".join(conventions["capitals"])
        self.has_quotes: bool = conventions.get(
            "has_quotes", any(mark in seen_marks for mark in '"“„«»「')
        )
        self.is_unspaced = code in ("ja", "zh")
        self.segment: Callable[[str], list[str]] = (
            JapaneseSegmenter().words if code == "ja" else _CHARACTER.findall
        )
        """Cuts a run of a script that has no spaces."""
        self._more_abbreviations = frozenset(_MORE_ABBREVIATIONS.get(code, "").split())

    @classmethod
    def load(cls, folder: Path, side: str, code: str, other_side: Self | None = None) -> Self:
        path = folder / f"{side}.json"
        try:
            conventions = json.loads(path.read_text(encoding="utf-8"))
            if conventions.get("version", 1) > TEXT_VERSION:
                raise ModelError(f"{path}: was made by a newer hiero; upgrade this one")
            return cls(code, conventions, folder / side, other_side)
        except OSError as error:
            raise ModelError(f"{error.filename or path}: {error.strerror}") from None
        except (ValueError, KeyError, TypeError, AttributeError):
            raise ModelError(f"{path}: is damaged") from None

    def is_abbreviation(self, word: str) -> bool:
        return word in self.abbreviations or word.lower() in self._more_abbreviations

    def other_side_has(self, form: str) -> bool:
        other = self._other_side
        return other is not None and form in other.truecaser.forms(other.letters.lower(form))
