import random
import re
import sys

import pytest
from synthetic.raw_texts import conventions

from hiero._native import ATOM_MARK
from hiero.errors import HieroError
from hiero.text.scanning import scanner
from hiero.text.tokens.kinds import Role


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    return conventions(tmp_path_factory.mktemp("text"))


def words(raw, line):
    return " ".join(raw.tokenizer.source_words(line)).replace(ATOM_MARK, "§")


@pytest.mark.parametrize(
    ("language", "line", "expected"),
    [
        ("en", "Don't, O'Brien’s son-in-law!", "Don 't , O'Brien 's son-in-law !"),
        ("en", "Mr. J. Li, e.g., owns No. 5 too.", "Mr. J. Li , e.g. , owns No. §number too ."),
        ("en", "No. Not I. Wait... 50% and/or", "No . Not I . Wait ... §number §% and / or"),
        ("en", "the cats' %s's 32-bit 2nd", "the cats ' §text 's §number @-@ bit 2nd"),
        ("fr", "«\u00a0L'eau\u202f?\u00a0» d'%s", "« L' eau ? » d' §text"),
        ("de", "»%s«-Wert, Ein- und -Ausgabe", "» §text « @-@ Wert , Ein - und - Ausgabe"),
        ("es", "¿Qué?—dijo (él)", "¿ Qué ? — dijo ( él )"),
        ("hi", "यह किताब है।", "यह किताब है ।"),
        ("zh", "我有3只猫，见example.org/a页。", "我 有 §number 只 猫 ， 见 §name 页 。"),
        ("en", f"a {ATOM_MARK}number", "a §symbol number"),
    ],
)
def test_words(tmp_path, language, line, expected):
    assert words(conventions(tmp_path, language, pairs=[]), line) == expected


@pytest.mark.parametrize(
    "item",
    [
        *("https://example.org/a_(b)?q=1&r=%20#c", "www.example.org/a", "ana.p+x@mail.example.org"),
        *("example.org", "example.org:8080/a/b?c=d", "<https://example.org>", "git@host.org:a/b"),
        *("%s", "%1$d", "%-5.2f", "%(name)s", "%llu", "%.*s", "%1", "%L1", "%s%s", "%PATH%"),
        *("%<PRIu64>", "%<name>s", "%{name}", "#{name}", "%H:%M", "%s:%d", "%dkB", "%qs", "%@"),
        *(
            "{name}",
            "{}",
            "{0:>5}",
            "{0,number,#.##}",
            "{ $name }",
            "{{ user.name }}",
            "{% if a %}",
        ),
        *("${HOME}", "${A:-b}", "$HOME", "$(CC)", "$1", ":name", "[X12X]", "@NAME@", "<x2/>"),
        *("-E", "-O2", "-name", "--color=never", "--color[=WHEN]", "--[no-]tags", "--a=b,c"),
        *("--%s", "-%c", "src/lib", "????"),
        *("/etc/a.conf", "~/.config/a", "../a", "src/main.c", "C:\\Temp\\a.txt", "*.txt", ".git"),
        *("my_var", "__init__", "getName", "open()", "ls(1)", "std::map", "a=b", "UTF-8", "C++"),
        *("R&D", "`ls -l`", "``a ` b``", ":func:`a.b`", "<code>a <b>b</b></code>", "=====", "&lt;"),
        *('<i translate="no">the cat</i>', '<img alt="a > b">', "🇪🇸🇫🇷👩\u200d👧", "👍🏽", "1️⃣"),
        *("1,000.50", "3:16", "2024-01-02", "-5", "10\u00a0000", "1/2", "0x1F", "v1.2.3"),
    ],
)
def test_what_is_one_atom(raw, item):
    for line in (f"See ({item}), the {item}.", f'See "{item}"—the {item}'):
        found = raw.tokenizer.line_tokens(line, raw.source)
        assert [token.text for token in found if token.kind.role is Role.ATOM] == [item, item]


@pytest.mark.parametrize(
    ("variant", "plain"),
    [
        ("The user’s file", "The user's file"),
        ("The user&#39;s f&#105;le", "The user's file"),
        ("The fol\u00adder\u200bs&shy; fi\u200dle", "The folders file"),
        ("cafe\u0301 caf&eacute;", "café café"),
        ("&Open the file", "Open the file"),
        ("&amp;Open the file", "Open the file"),
        ("Show the _folders", "Show the folders"),
        ("F_ormat", "Format"),
        ("Open(&O)", "Open"),
        ("DELETE ALL FILES", "delete all files"),
        ("<u>O</u>pen the f<b>il</b>e", "Open the file"),
        ("Do NOT use it", "Do not use it"),
        ("The <b>cat</b> *sees* [Ana](a.md) `the dog <a.html>`_", "The cat sees Ana the dog"),
        ("The \u2068cat\u2069\u200e sees\n the\u00a0dog", "The cat sees the dog"),
    ],
)
def test_variants_have_the_words_of_their_plain_forms(raw, variant, plain):
    assert words(raw, variant) == words(raw, plain)


def test_keywords_that_translators_keep_stay_in_capitals(raw):
    assert words(raw, "use ORDER BY, not ORDER FILES") == "use ORDER BY , not order files"


def test_a_common_word_is_a_keyword_only_where_it_was_one(tmp_path):
    pairs = [("grant ALL rights", "gib ALL"), *[("see all files", "sieh alle")] * 10]
    raw = conventions(tmp_path, pairs=pairs)
    assert words(raw, "see ALL rights, see ALL files") == "see ALL rights , see all files"


def test_an_underscore_in_prose_is_no_accelerator(raw):
    assert words(raw, "Use _open or file_name.") == "use §name or §name ."


def test_turkish_case(tmp_path):
    raw = conventions(tmp_path, "tr", pairs=[("bu iptal ışık", "a")])
    assert words(raw, "İptal. IŞIK İPTAL") == "iptal . ışık iptal"


def test_japanese_words(tmp_path):
    pytest.importorskip("fugashi")
    raw = conventions(tmp_path, "ja", pairs=[])
    assert words(raw, "私は%sをhttps://example.org/aで見た。") == "私 は §text を §name で 見 た 。"


def test_missing_extra_is_named_with_its_command(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "fugashi", None)
    with pytest.raises(HieroError, match=r"pip install 'hiero-mt\[ja\]'"):
        conventions(tmp_path, "ja")


def test_the_short_cut_finds_what_the_table_would(raw, monkeypatch):
    rng = random.Random(1)
    parts = [*" .,:%/-_(1sA\n", "  ", "%s", "%d", "%u", "cat", " The "]
    texts = ["".join(rng.choices(parts, k=8)) for _ in range(1000)]

    def tokens():
        found = (scanner.scan(text, None, raw.source) for text in texts)
        return [[(token.kind, token.space, token.text) for token in one] for one in found]

    quick = tokens()
    monkeypatch.setattr(scanner, "_SIMPLE", re.compile("(?!)"))
    assert quick == tokens()
