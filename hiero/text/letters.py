"""Upper and lower case, as each language has them."""

_DOTLESS_LANGUAGES = ("az", "crh", "tr")
_DOTLESS_LOWER = str.maketrans("İI", "iı")
_GREEK_CAPITALS = str.maketrans("ΆΈΉΊΌΎΏ", "ΑΕΗΙΟΥΩ")


class Letters:
    def __init__(self, language: str) -> None:
        self._language = language
        self._has_dotless_i = language in _DOTLESS_LANGUAGES

    def lower(self, word: str) -> str:
        return (word.translate(_DOTLESS_LOWER) if self._has_dotless_i else word).lower()

    def upper(self, word: str) -> str:
        upper = (word.replace("i", "İ") if self._has_dotless_i else word).upper()
        return upper.translate(_GREEK_CAPITALS) if self._language == "el" else upper

    def capitalized(self, word: str) -> str:
        if self._language == "nl" and word.startswith("ij"):
            return "IJ" + word[2:]
        return ("İ" if self._has_dotless_i and word[0] == "i" else word[0].title()) + word[1:]

    def fold(self, word: str) -> str:
        """The caseless form of a word, for comparing it with others."""
        return self.lower(word).casefold()
