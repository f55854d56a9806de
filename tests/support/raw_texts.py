"""Conventions for raw text, and translations that need no grammar."""

from hiero.text.raw import RawText
from hiero.text.writing.writer import write

PAIRS = [
    ("The cat sees Ana and the dog.", "Die Katze sieht Ana und den Hund."),
    ('Ana said: "open the file, delete all files".', "Ana sagte: „öffne die Datei, lösche alle“."),
    ("Do not use ORDER BY to order it by name.", "Nimm nicht ORDER BY dafür."),
    ("Show the user's folders in a format.", "Zeige die Ordner in einem Format."),
] * 5


def conventions(folder, source="en", target="de", pairs=PAIRS):
    return RawText.train(folder, source, target, pairs)


def rewritten(raw, text, translate=None, format=None):
    """`translate(segment)` gives words and their sources; without it, each word is copied."""
    document = raw.read(text, format)

    def written(number, branches):
        segment = document.segments[number]
        found = segment.words, range(len(segment.words))
        if translate and segment.has_words:
            found = translate(segment)
        return write(segment, *found, (), branches, raw.source, raw.target)

    return document.write(written)


def as_linked(*translations):
    """Each sentence's translation as `word|source`, where `|source` alone copies that word."""
    remaining = iter(translations)

    def translate(segment):
        links = [item.partition("|")[::2] for item in next(remaining).split(" ")]
        words = [word or segment.words[int(at)] for word, at in links]
        return words, [int(at or -1) for _, at in links]

    return translate
