"""The writing conventions of one side of a model, as training found them."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import regex

from hiero.text.conventions.casing import Truecaser
from hiero.text.conventions.japanese import JapaneseSegmenter
from hiero.text.conventions.quotes import Quoting, Style
from hiero.text.conventions.spacing import Spacer
from hiero.text.letters import Letters
from hiero.text.morphology.compounds import Compounds
from hiero.text.tokens.patterns import CHARACTER

_CHARACTER = regex.compile(CHARACTER)
_MORE_ABBREVIATIONS = {
    "en": "approx assoc ave blvd cf ch co dept ed eq esp est excl ext fig figs govt incl intl "
    "jr ltd misc mt resp tel univ viz vol vs",
    "de": "abs abt anm bspw bzgl ca evtl exkl ggf inkl nr str tel vgl zzgl",
    "es": "aprox avda dpto núm pág tel",
    "fr": "av bd cf env ex tél",
}
"""Abbreviations that are missing from the lists that training copies from sacremoses."""


class Language:
    def __init__(self, code: str, conventions: Mapping[str, Any], tables: Path | None) -> None:
        """`tables` is the prefix of the paths of this side's sorted tables, if it has any."""
        self.code = code
        self.letters = Letters(code)
        self.abbreviations = frozenset(conventions["abbreviations"])
        forms = Path(f"{tables}-case.txt") if tables else None
        self.truecaser = Truecaser(forms, dict(conventions["capitals"]), self.letters)
        rules = conventions.get("compounds")
        parts = Path(f"{tables}-compounds.txt")
        self.compounds = Compounds(parts, rules, self.letters) if rules else None
        self.spacer = Spacer(dict(conventions["spaces"]))
        self.keywords = frozenset(conventions.get("keywords", ()))
        """Words in capitals, and pairs of words, that translators leave unchanged."""
        self.function_words = frozenset(conventions.get("open_words", ()))
        """Common words that end no sentence, such as articles."""
        self.apostrophe: str = conventions.get("apostrophe", "")
        """The usual apostrophe, or nothing if the model does not record one."""
        styles = conventions.get("quotes")
        self.quoting = Quoting(code, styles and [Style(*style) for style in styles])
        self.has_quotes: bool = conventions.get("has_quotes", False)
        """Whether quotations were common in the training text."""
        self.leaves_quotes_open: bool = conventions.get("leaves_quotes_open", False)
        """Whether its quotations ran over several lines, in a corpus whose source had none."""
        self.capitalises_nouns = code in ("de", "lb")
        self.is_unspaced = code in ("ja", "zh")
        self.segment: Callable[[str], list[str]] = (
            JapaneseSegmenter().words if code == "ja" else _CHARACTER.findall
        )
        """Cuts text in a script that has no spaces into words."""
        self._more_abbreviations = frozenset(_MORE_ABBREVIATIONS.get(code, "").split())

    def is_abbreviation(self, word: str) -> bool:
        return word in self.abbreviations or word.lower() in self._more_abbreviations
