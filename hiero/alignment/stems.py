"""Words without their inflections, by Snowball's stemmers.

A stored aligner counts these very stems, so they must stay NLTK's.
"""

from collections.abc import Callable
from functools import lru_cache

LANGUAGES = {
    "ar": "arabic",
    "da": "danish",
    "de": "german",
    "en": "english",
    "es": "spanish",
    "fi": "finnish",
    "fr": "french",
    "hu": "hungarian",
    "it": "italian",
    "nl": "dutch",
    "no": "norwegian",
    "pt": "portuguese",
    "ro": "romanian",
    "ru": "russian",
    "sv": "swedish",
}
_CACHED_WORDS = 50_000


def stemmer(language: str) -> Callable[[str], str]:
    """The stemming function for a language code. Without a stemmer, words stay whole."""
    if language not in LANGUAGES:
        return str
    from nltk.stem.snowball import SnowballStemmer  # Takes a second to import.

    @lru_cache(_CACHED_WORDS)
    def stem(word: str) -> str:
        # Each word gets a new stemmer, since the Arabic stemmer keeps state between words.
        return SnowballStemmer(LANGUAGES[language]).stem(word.lower()) or word

    return stem
