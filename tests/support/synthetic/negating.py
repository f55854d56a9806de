"""A model-written corpus with negations, and with the alignment faults that turn them round."""

from pathlib import Path

from grammars import pair
from training import run, write_files

from hiero.pairs import format_links
from hiero.settings import ModelSettings

NOUNS = {
    "file": "Datei",
    "list": "Liste",
    "page": "Seite",
    "line": "Zeile",
    "group": "Gruppe",
    "table": "Tabelle",
}
STATES = {"empty": "leer", "open": "offen", "ready": "bereit", "locked": "gesperrt"}


def pairs():
    found = []
    for noun, name in NOUNS.items():
        start, begin = f"the {noun} is", f"die {name} ist"
        for state, word in STATES.items():
            found.append(pair(f"{start} {state}", f"{begin} {word}", "0-0 1-1 2-2 3-3"))
            links = "0-0 1-1 2-2 3-3 4-4"
            found.append(pair(f"{start} not {state}", f"{begin} nicht {word}", links))
        found += [
            pair(f"no {noun}", f"keine {name}", "0-0 1-1"),
            pair(f"the {noun} could wait", f"die {name} konnte warten", "0-0 1-1 2-2 3-3"),
            pair(f"the {noun} could start", f"die {name} konnte starten", "0-0 1-1 2-2 3-3"),
            # From here on a negator has no link, so that rules without it are extracted too.
            *[pair(f"{start} not valid", f"{begin} ungültig", "0-0 1-1 2-2 4-3")] * 2,
            pair(f"the {noun} failed", f"die {name} konnte nicht", "0-0 1-1 2-2"),
            *[pair(f"do not close the {noun}", f"die {name} nicht schließen", "2-3 3-0 4-1")] * 2,
        ]
    found += [
        pair(f"a valid {noun}", f"eine gültig {name}", "0-0 1-1 2-2")
        for noun, name in NOUNS.items()
    ] * 3
    return found


def trained(folder: Path, corpus=None, source_lang="en", target_lang="de") -> Path:
    corpus = corpus or pairs()
    columns = (
        (" ".join(one.source) for one in corpus),
        (" ".join(one.target) for one in corpus),
        (format_links(one.alignments[0]) for one in corpus),
    )
    files = write_files(folder, *("".join(f"{line}\n" for line in one) for one in columns))
    settings = ModelSettings(source_lang=source_lang, target_lang=target_lang)
    run(folder / "model", files, settings=settings)
    return folder / "model"
