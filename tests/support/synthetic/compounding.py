"""A small English and German corpus in which German makes compounds, with linking letters."""

import random
from itertools import product

NOUNS = {
    **{"file": "Datei", "name": "Name", "size": "Größe", "error": "Fehler", "list": "Liste"},
    **{"function": "Funktion", "version": "Version", "session": "Sitzung", "table": "Tabelle"},
    **{"option": "Option", "window": "Fenster", "server": "Rechner", "field": "Feld"},
    **{"position": "Position", "value": "Wert", "page": "Seite", "picture": "Bild"},
}
VERBS = {"open": "öffne", "show": "zeige", "check": "prüfe", "remove": "lösche"}
UNSEEN = {("position", "size"), ("function", "list")}
"""Compounds that the corpus leaves out, so that a model must build them."""


def compound(first, second):
    word = NOUNS[first]
    link = "s" if word.endswith(("ion", "ung")) else "n" if word.endswith("e") else ""
    return word + link + NOUNS[second].lower()


def pairs():
    """The corpus, as pairs of English and German. `position` never starts a compound."""
    rng = random.Random(1)
    objects = [*NOUNS.items()] * 12
    twos = [two for two in product(NOUNS, NOUNS) if two[0] not in (two[1], "position")]
    objects += [(" ".join(two), compound(*two)) for two in twos if two not in UNSEEN][::3]
    objects += [(f"GPG {noun}", f"GPG-{NOUNS[noun]}") for noun in list(NOUNS)[:5]]
    rng.shuffle(objects)
    verbs = rng.choices(list(VERBS), k=len(objects))
    return [
        (f"{verb} the {english}", f"{VERBS[verb]} die {german}")
        for verb, (english, german) in zip(verbs, objects, strict=True)
    ]
