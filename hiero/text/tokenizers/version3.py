"""Tokeniser 3: escapes are stored as their characters, and a detached `'s` as one word."""

from hiero.settings import TextFormat
from hiero.text.conventions.language import Language
from hiero.text.scanning.prose import scan_prose
from hiero.text.tokenizers.version2 import Version2
from hiero.text.tokens.token import Token


class Version3(Version2):
    @staticmethod
    def scan(text: str, format: TextFormat | None, language: Language) -> list[Token]:
        return scan_prose(text, format, language)
