"""Conventions for raw text, and translations that need no grammar."""

from hiero.search.results import TargetToken
from hiero.text.raw import RawText
from hiero.text.writing.writer import write

PAIRS = [
    ("The cat sees Ana and the dog.", "Die Katze sieht Ana und den Hund."),
    ('Ana said: "open the file, delete all files".', "Ana sagte: „öffne die Datei, lösche alle“."),
    ("Do not use ORDER BY to order it by name.", "Nimm nicht ORDER BY dafür."),
    ("Show the user's folders in a format.", "Zeige die Ordner in einem Format."),
] * 5


def conventions(folder, source="en", target="de", pairs=PAIRS):
    """Trains a `RawText` in `folder`."""
    return RawText.train(folder, source, target, pairs)


def written(raw, text, translate=None, format=None):
    """The document, each of its segments' tokens by number, and the `WrittenText`.

    `translate(segment)` gives words and their source positions. Without it, each word is copied.
    """
    document, tokens = raw.read(text, format), {}

    def write_sentence(number, branches):
        segment = document.segments[number]
        found = segment.words, range(len(segment.words))
        if translate and segment.has_words:
            found = translate(segment)
        tokens[number] = [TargetToken(*link) for link in zip(*found, strict=True)]
        return write(segment, tokens[number], (), branches, raw.source, raw.target)

    return document, tokens, document.write(write_sentence)


def rewritten(raw, text, translate=None, format=None):
    """The text that `written` gives."""
    return written(raw, text, translate, format)[2].text


def as_linked(*translations):
    """Makes a translator from one string for each sentence.

    A string's items are `word|position`, a `word` with no link, or `|position` to copy a source
    word.
    """
    remaining = iter(translations)

    def translate(segment):
        links = [item.partition("|")[::2] for item in next(remaining).split(" ")]
        words = [word or segment.words[int(at)] for word, at in links]
        return words, [int(at or -1) for _, at in links]

    return translate
