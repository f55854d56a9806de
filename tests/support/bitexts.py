"""Writing sentence pairs in each bilingual format, reading them back, and filling files."""

import csv
import io
import re
import shutil
import subprocess
from xml.sax.saxutils import escape

import pytest

from hiero.corpus.inputs import CorpusFiles
from hiero.documents.drafts import Draft
from hiero.documents.filling import Policy
from hiero.documents.pretranslating import FillOptions, pretranslate
from hiero.documents.reading import read_pairs


def as_tmx(pairs):
    units = "".join(
        f'<tu><tuv xml:lang="es-MX"><seg>{escape(source)}</seg></tuv>\n'
        f'<tuv xml:lang="EN_us"><seg>{escape(target)}</seg></tuv></tu>\n'
        for source, target in pairs
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE tmx SYSTEM "tmx14.dtd">\n'
        f'<tmx version="1.4"><header srclang="es-MX"/><body>\n{units}</body></tmx>\n'
    )


def as_xliff(pairs):
    units = "".join(
        f"<trans-unit><source>{escape(source)}</source><target>{escape(target)}</target>"
        "</trans-unit>\n"
        for source, target in pairs
    )
    return (
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n'
        f'<file source-language="es" target-language="en"><body>\n{units}</body></file></xliff>\n'
    )


def as_po(pairs):
    def quoted(text):
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

    header = (
        'msgid ""\nmsgstr ""\n"Language: en\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n'
    )
    return header + "".join(f"\nmsgid {quoted(a)}\nmsgstr {quoted(b)}\n" for a, b in pairs)


def msgfmt(catalogue, *flags):
    """Runs `msgfmt` on a catalogue, and returns the process, whose stdout is the MO file."""
    if not shutil.which("msgfmt"):
        pytest.skip("gettext is not installed")
    data = catalogue.encode() if isinstance(catalogue, str) else catalogue
    return subprocess.run(["msgfmt", *flags, "-o", "-", "-"], input=data, capture_output=True)


def as_mo(catalogue, *flags):
    done = msgfmt(catalogue, *flags)
    assert done.returncode == 0, done.stderr
    return done.stdout


def as_table(pairs, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([("es", "en"), *pairs])
    return text.getvalue()


WRITERS = {
    "tmx": as_tmx,
    "xlf": as_xliff,
    "po": as_po,
    "csv": as_table,
    "semicolons.csv": lambda pairs: as_table(pairs, ";"),
    "quoted.tsv": lambda pairs: as_table(pairs, "\t"),
    "tsv": lambda pairs: "".join(f"{source}\t{target}\n" for source, target in pairs),
    "txt": lambda pairs: "".join(f"{source} ||| {target}\n" for source, target in pairs),
}


def read_back(path, data, languages=(), **options):
    """Writes text or bytes to `path`, and returns its (source, target) pairs."""
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    pairs = read_pairs(CorpusFiles(corpora=(path,), **options), *languages)
    return [(pair.source, *pair.targets) for pair in pairs]


def shout(request):
    """A stand-in translator that writes words in capitals, but not tags or placeholders."""
    return re.sub(r"(<[^<>]*>|%\w)|[a-z]", lambda match: match[1] or match[0].upper(), request.text)


def shouted(
    name, data, languages=("en", "de"), translate=shout, min_confidence=0, existing=None, **policy
):
    """Pretranslates a file, given as text or bytes, with `shout` by default.

    The confidence is 0.8, or 0.3 for a text with a word that starts with zz, which is unknown.
    """

    def draft(request):
        unknown = [("unknown", one.span(), None) for one in re.finditer(r"zz\S*", request.text)]
        return Draft.of(request.text, translate(request), 0.3 if unknown else 0.8, unknown)

    data = data.encode() if isinstance(data, str) else data
    options = FillOptions(policy=Policy(min_confidence, **policy), existing=existing)
    return pretranslate(name, data, draft, languages, options)
