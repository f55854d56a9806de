"""Singulars of English nouns."""

from os.path import commonprefix

_LONGEST_NOUN = 40
# Plurals for which the dictionary's first choice is not the usual singular.
_CORRECTIONS = {"leaves": "leaf", "oxen": "ox", "people": "person"}


def singular(plural: str) -> str:
    """The singular, in the word's own case. What is no English plural comes back unchanged."""
    if len(plural) > _LONGEST_NOUN or not plural.isascii():
        return plural
    stem, hyphen, noun = plural.rpartition("-")
    if not noun.isalpha():
        return plural
    lower = noun.lower()
    lemma = _CORRECTIONS.get(lower) or _lemma(lower)
    kept = len(commonprefix([lower, lemma]))
    ending = lemma[kept:].upper() if noun.isupper() else lemma[kept:]
    return stem + hyphen + noun[:kept] + ending


def _lemma(noun: str) -> str:
    # Imported at the first plural, since its dictionary takes a third of a second to load.
    import lemminflect

    lemmas: tuple[str, ...] = lemminflect.getLemma(noun, upos="NOUN")
    return lemmas[0] if lemmas and lemmas[0] else noun
