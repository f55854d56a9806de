"""Singulars of English nouns."""

_LONGEST_NOUN = 40
# Plurals for which the dictionary's first choice is not the usual singular.
_CORRECTIONS = {"leaves": "leaf", "oxen": "ox", "people": "person"}


def singular(plural: str) -> str:
    """The singular, capitalised as the plural was. Any other word comes back unchanged."""
    if len(plural) > _LONGEST_NOUN or not plural.isascii():
        return plural
    stem, hyphen, noun = plural.rpartition("-")
    if not noun.isalpha():
        return plural
    lemma = _CORRECTIONS.get(noun.lower()) or _lemma(noun.lower())
    if noun.isupper():
        return stem + hyphen + lemma.upper()
    letters = [old if old.lower() == new else new for old, new in zip(noun, lemma, strict=False)]
    return stem + hyphen + "".join(letters) + lemma[len(noun) :]


def _lemma(noun: str) -> str:
    # Imported at the first plural, since its dictionary takes a third of a second to load.
    import lemminflect

    lemmas: tuple[str, ...] = lemminflect.getLemma(noun, upos="NOUN")
    return lemmas[0] if lemmas and lemmas[0] else noun
