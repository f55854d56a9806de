"""Recognising a table's header, and the two columns that it points to."""

import re
from collections.abc import Sequence

from babel import Locale, UnknownLocaleError

from hiero.corpus.languages import base_language, closest_language, language_tag

_SOURCE = ("source", "src", "original", "msgid", "input", "term")
_TARGET = ("target", "tgt", "trg", "translation", "translated", "msgstr", "output")
_CODE = re.compile(r"[a-z]{2}(-[a-z]{4})?(-[a-z]{2}|-[0-9]{3}|-ch[st])?")
_AFFIXES = re.compile(r"^(text|sentence)[ _-]|[ _-](text|sentence|segment|term|string)$")
_ROLE_WORDS = re.compile(
    rf"\b(?:{'|'.join((*_SOURCE, *_TARGET))}|text|string|word|begriff|übersetzung|terme?|término)\b"
)
_QUALIFIED = re.compile(r"(.*?) ?\(([^()]*)\)")
_NAMING_LANGUAGES = ("en", "de", "es", "fr", "it", "ja", "pt", "ru", "zh")
"""The languages in which a header may name a language, besides the wanted ones."""
_ROW_NUMBER_LABELS = ("id", "no", "nr")


class Headers:
    """Knows the labels of a source and a target column: roles, language codes and names."""

    def __init__(self, languages: tuple[str, str] | None) -> None:
        self._languages = languages
        self._codes_by_name: dict[str, str] = {}
        self._subtags_by_name: dict[str, str] = {}
        for naming in (*_NAMING_LANGUAGES, *map(base_language, languages or ())):
            try:
                locale = Locale(naming)
            except (UnknownLocaleError, ValueError):
                continue
            self._codes_by_name |= {
                name.lower(): language_tag(code)
                for code, name in locale.languages.items()
                if len(base_language(code)) == 2
            }
            for subtags in (locale.scripts, locale.territories):
                self._subtags_by_name |= {name.lower(): code for code, name in subtags.items()}

    def columns(self, cells: Sequence[str], *, is_first: bool) -> tuple[int, int] | None:
        """The indices of the source and the target column, or None if `cells` is no header.

        Language names and codes are ordinary words too, so without wanted languages they make a
        header only in the table's first row.
        """
        codes = list(map(self._language, cells))
        labels = [_label(cell)[0] for cell in cells]
        if self._languages:
            source = closest_language(self._languages[0], self._languages[1], codes)
            target = closest_language(self._languages[1], self._languages[0], codes)
            if source is not None and target is not None and source != target:
                return source, target
        source, target = (_find(role, labels) for role in (_SOURCE, _TARGET))
        if source is not None and target is not None:
            return source, target
        named = [index for index, code in enumerate(codes) if code]
        if len(named) > 2:
            named = [index for index in named if labels[index] not in _ROW_NUMBER_LABELS]
        if is_first and not self._languages and len({codes[i] for i in named}) == len(named) == 2:
            return named[0], named[1]
        return None

    def languages(self, cells: Sequence[str]) -> list[str]:
        """The languages of a header that names two and nothing else."""
        codes = [self._language(cell) for cell in cells if cell.strip()]
        # Short words such as `no` and `it` are codes too, so one must be a wanted language.
        is_wanted = set(map(base_language, codes)) & set(map(base_language, self._languages or ()))
        return codes if len(set(codes)) == len(codes) == 2 and all(codes) and is_wanted else []

    def _language(self, cell: str) -> str:
        """The code for a label such as `zh-TW` or `Portuguese (Brazil)`, or an empty string."""
        label, qualifier = _label(cell)
        code = self._code(label)
        if not code and (words := _beside_role(cell)):
            return self._code(words)
        if not (code and qualifier):
            return code
        if base_language(qualifier) == code:
            return qualifier
        parts = ("gb" if part == "uk" else part for part in re.split(r", ?", qualifier))
        return "-".join((code, *(self._subtags_by_name.get(part, part) for part in parts)))

    def _code(self, label: str) -> str:
        tag = language_tag(label)
        if tag in map(language_tag, self._languages or ()):
            return tag
        if _CODE.fullmatch(tag) and base_language(tag) in self._codes_by_name.values():
            return tag
        return self._codes_by_name.get(label, "")


def _label(cell: str) -> tuple[str, str]:
    """Splits a cell into its label and the qualifier in brackets, both in lower case."""
    text = cell.strip().lower()[:80]
    match = _QUALIFIED.fullmatch(text)
    label, qualifier = match.groups() if match else (text, "")
    return _AFFIXES.sub("", label), qualifier


def _beside_role(cell: str) -> str:
    """What a label such as `German translation` or `Term [de]` has besides a column's role."""
    rest, roles = _ROLE_WORDS.subn("", cell.lower()[:80])
    return rest.strip(" []():_-") if roles else ""


def _find(role: tuple[str, ...], labels: list[str]) -> int | None:
    return next((index for index, label in enumerate(labels) if label in role), None)
