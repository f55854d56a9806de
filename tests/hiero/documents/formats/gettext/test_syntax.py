"""The PO parser against GNU msgfmt."""

import random
from pathlib import Path

import pytest
from bitexts import as_mo, msgfmt

from hiero.documents.formats.gettext.mo_syntax import read_messages
from hiero.documents.formats.gettext.po_syntax import read_entries
from hiero.documents.formats.gettext.strings import quote
from hiero.errors import InputError

HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n'
PARTS = [
    *"aä猫#[ \t\u2028\x85'",
    *(r"\n", r"\t", r"\a", r"\v", r"\\", r"\"", r"\303\244", r"\x41 ", r"\x141 ", r"\61"),
    *("\\\n", "msgid ", r"\0 "),
]
GAPS = ["", " ", "\t", "\n", "\r\n", "\n\n  ", "\\\n"]
COMMENTS = [
    *("#", "#TRANSLATORS: x", '# "', "#. fuzzy", "#: a.c:1", '#| msgid "old"'),
    *("#,fuzzy", "#, no-wrap,fuzzy", "#! fuzzy", "#, not-fuzzy", "#, no-wrap fuzzy\r"),
]


def parsed(text):
    return read_entries(text.split("\n"), Path("a.po"), "UTF-8")


def contents(messages):
    return {
        (one.context, one.source): (one.plural, one.targets)
        for one in messages
        if one.targets[0] and not one.is_fuzzy
    }


def random_entry(rng, number):
    def field(keyword, start=""):
        bodies = ["".join(rng.choices(PARTS, k=rng.randrange(4))) for _ in range(rng.randint(1, 3))]
        # msgfmt demands that both sides or neither start or end with a line break, hence the dots.
        bodies = [f"{start}.", *bodies, "."] if start or rng.random() < 0.9 else [""]
        return (
            keyword + "".join(f'{rng.choice(GAPS)}"{body}"' for body in bodies) + rng.choice(GAPS)
        )

    text = rng.choice(["", f'#, fuzzy\n#~ msgid "old {number}"\n#~ msgstr "alt"\n'])
    text += rng.choice(["", "", f"{rng.choice(COMMENTS)}\n"])
    text += rng.choice(["", field("msgctxt")]) + field("msgid", f"{number} ")
    if rng.random() < 0.7:
        return text + field("msgstr")
    forms = ("msgstr[0]", "msgstr [ 1 ]", "msgstr[2]")[: rng.randint(1, 3)]
    return text + field("msgid_plural", "s") + "".join(field(form, "t") for form in forms)


@pytest.mark.parametrize("seed", range(3))
def test_random_catalogues_hold_what_msgfmt_compiles(seed):
    rng = random.Random(seed)
    text = HEADER + "".join(random_entry(rng, number) for number in range(300))
    compiled = contents(read_messages(as_mo(text), Path("a.mo"), None))
    assert 150 < len(compiled) < 300
    assert contents(parsed(text)) == compiled


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ('msgid "a"', 1),
        ('msgstr "a"', 1),
        ('"a"', 1),
        ('msgid\nmsgstr "b"', 1),
        ('msgid "a"\nmsgid "b"\nmsgstr "c"', 2),
        ('msgid "a"\n# why\nmsgstr "b"', 2),
        ('msgid "a"\nmsgstr "b"\nmsgstr "c"', 3),
        ('msgid "a"\nmsgstr "b"\nmsgstr[1] "c"', 3),
        ('msgid "a"\nmsgstr[0] "b"', 2),
        ('msgid "a"\nmsgid_plural "b"\nmsgstr "c"', 3),
        ('msgid "a"\nmsgid_plural "b"\nmsgstr[0] "c"\nmsgstr[2] "d"', 4),
        ('msgid "a"\nmsgstr "b\nc"', 2),
        ('msgid "a"\nmsgstr "\\u00e4"', 2),
        ('msgid "a"\nmsgstr "\\x"', 2),
        ('msgid "a"\nmsgstr "b"\n# why\n"c"', 4),
        ('msgid "a"\nmsgstr "b"\n=======', 3),
    ],
)
def test_what_msgfmt_refuses_is_refused(text, line):
    with pytest.raises(InputError, match=f"a.po:{line}: is not valid PO"):
        list(parsed(text))
    assert msgfmt(text).returncode == 1


def test_any_text_can_be_quoted():
    rng = random.Random(1)
    for _ in range(300):
        text = "".join(rng.choices('a"\\\n\r\t\a#ä\u2028n', k=rng.randrange(8)))
        (entry,) = parsed(f'domain "d" msgid "a" msgstr {quote(text, chr(10))}')
        assert entry.targets == [text]


def test_an_entry_comes_before_the_rest_is_read():
    lines = iter(['msgid "a"', 'msgstr "b"'] * 50)
    assert next(read_entries(lines, Path("a.po"), "UTF-8")).targets == ["b"]
    assert len(list(lines)) > 90
