"""What is peculiar to each of the apps' formats."""

import json
import plistlib
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from app_files import PLIST, merged
from bitexts import shouted

from hiero.corpus.inputs import CorpusFiles
from hiero.documents.reading import read_pairs
from hiero.errors import InputError


def tagged(request):
    return f"{request.text} {request.plural}" if request.plural else request.text


def tool(name, *arguments):
    program = shutil.which(name) or shutil.which(name, path="/usr/lib/qt6/bin")
    if not program:
        pytest.skip(f"{name} is not installed")
    done = subprocess.run([program, *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def pairs(path, target=None, languages=("en", "pl")):
    files = CorpusFiles(path, (target,)) if target else CorpusFiles(corpora=(path,))
    return [(one.source, one.targets[0], one.context) for one in read_pairs(files, *languages)]


ANDROID = r"""<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">
  <string name="a">don\'t <b>open</b>
     <xliff:g id="n">%1$s</xliff:g> &amp; "  go"</string>
  <string name="link">@string/a</string>
  <string name="raw"><![CDATA[<i>open</i> it]]></string>
  <string-array name="list"><item>one</item><item>@string/a</item></string-array>
  <plurals name="files">
    <item quantity="one">%d file</item>
    <item quantity="other">%d files</item>
  </plurals>
</resources>"""


def test_android(tmp_path):
    result = merged("strings.xml", ANDROID, translate=tagged)
    assert result.entries[0].forms[0].source == (
        'don\'t <b>open</b> <xliff:g id="n">%1$s</xliff:g> &   go'
    )
    root = ElementTree.fromstring(result.data)
    assert [one.get("name") for one in root] == ["a", "raw", "list", "files"]
    assert [one.tag.rpartition("}")[2] for one in root[0]] == ["b", "g"]
    assert b"<![CDATA[<i>open</i> it]]>" in result.data
    assert [one.text for one in root[2]] == ["one", "@string/a"]
    assert [(one.get("quantity"), one.text) for one in root[3]] == [
        *(("one", "%d file one"), ("few", "%d files few")),
        *(("many", "%d files many"), ("other", "%d files other")),
    ]
    path = tmp_path / "values-pl" / "strings.xml"
    path.parent.mkdir()
    path.write_bytes(merged("strings.xml", ANDROID, translate=lambda r: f"@'{r.text}\"").data)
    tool("aapt2", "compile", path, "-o", tmp_path)


def test_a_plural_gets_only_the_forms_that_it_lacks():
    old = b'<resources><plurals name="files"><item quantity="one">%d plik</item></plurals>'
    old += b"</resources>"
    [*_, plural] = [
        one
        for one in ElementTree.fromstring(merged("s.xml", ANDROID, old, translate=tagged).data)
        if one.tag == "plurals"
    ]
    assert [one.text for one in plural] == [
        *("%d plik", "%d files few", "%d files many", "%d files other")
    ]
    japanese = merged("s.xml", ANDROID, languages=("en", "ja")).data
    assert re.findall(rb'quantity="(\w+)', japanese) == [b"other"]


def test_an_empty_android_file_is_filled():
    data = merged("s.xml", ANDROID.replace("xliff:", ""), b"<resources/>").data
    assert len(ElementTree.fromstring(data)) == 4


def test_a_draft_that_breaks_a_placeholder_is_left_out():
    result = merged("a.strings", '"a" = "%@ has %d";\n"b" = "x";', translate=lambda _: "%d y %@")
    assert b'"a"' not in result.data and "a.strings:1: not filled" in result.notes[0]


def test_stringsdict():
    rule = {
        "NSStringFormatSpecTypeKey": "NSStringPluralRuleType",
        "NSStringFormatValueTypeKey": "d",
    }
    forms = {"zero": "no files", "one": "%d file", "other": "%d files"}
    source = {"k": {"NSStringLocalizedFormatKey": "open %#@n@", "n": rule | forms}}
    data = merged("a.stringsdict", plistlib.dumps(source, sort_keys=False), translate=tagged).data
    assert plistlib.loads(data)["k"]["n"] == rule | {
        **{name: f"{text} {name}" for name, text in forms.items()},
        **{"few": "%d files few", "many": "%d files many"},
    }
    with pytest.raises(InputError, match=r"a.stringsdict:4: .* expected a <key> and its value"):
        merged("a.stringsdict", PLIST.format("<key>a</key>"))


def test_i18next():
    source = {"n_one": "{{count}} cat", "n_other": "{{count}} cats", "list": ["a"], "size": 3}
    old = b'{"n_one": "", "list": null}'
    for existing in (None, old):
        found = json.loads(merged("en.json", json.dumps(source), existing, translate=tagged).data)
        assert found == source | {
            f"n_{name}": f"{{{{count}}}} cat{'s' * (name != 'one')} {name}"
            for name in ("one", "few", "many", "other")
        }


def test_a_web_extensions_other_members_are_copied():
    about = {"description": "about", "placeholders": {"user": {"content": "$1", "example": "ann"}}}
    source = json.dumps({"hi": {"message": "hello $USER$", **about}})
    assert json.loads(merged("messages.json", source).data) == {
        "hi": {"message": "HELLO $USER$", **about}
    }


def test_the_language_is_named_in_arb_and_yaml():
    languages = "en", "pt-BR"
    arb = merged("a.arb", '{"@@locale": "en", "a": "b"}', languages=languages).data
    assert json.loads(arb) == {"@@locale": "pt_BR", "a": "B"}
    source = (
        "en:\n  a: &x b\n  c: *x\n  on: true\n  order:\n  - :day\n  - d\n  text: |\n    e\n    f\n"
        "  flow: {g: h}\n  n:\n    one: '%{count} i'\n    other: '%{count} j'\n"
    )
    found = yaml.safe_load(merged("en.yml", source, translate=tagged).data)["pl"]
    assert found.pop("n") == {
        "one": "%{count} i one",
        **{name: f"%{{count}} j {name}" for name in ("few", "many", "other")},
    }
    assert found == {k: v for k, v in yaml.safe_load(source)["en"].items() if k != "n"}
    wider = yaml.safe_load(merged("en.yml", source, b"pl:\n    a: &x mine\n    text:\n").data)["pl"]
    assert (wider["c"], wider["text"], wider["order"]) == ("mine", "E\nF\n", [":day", "D"])


def test_properties_are_read_by_java(tmp_path):
    source = "a\\ b=it''s {0}\nc=it's\n"
    data = merged("a.properties", source, translate=lambda request: f"ż {request.text}").data
    assert data == b"a\\ b=\\u017c it''s {0}\nc=\\u017c it's\n"
    latin = merged("a.properties", source, b"c=\xe9\n", translate=lambda r: f"é{r.text}").data
    assert latin == b"c=\xe9\na\\ b=\xe9it''s {0}\n"
    (tmp_path / "a.properties").write_bytes(data)
    (tmp_path / "Read.java").write_text(
        "class Read { public static void main(String[] a) throws Exception {"
        "var p = new java.util.Properties(); p.load(new java.io.FileInputStream(a[0]));"
        'System.out.print(java.text.MessageFormat.format(p.getProperty("a b"), "x")'
        '.equals("\\u017c it\'s x")); } }'
    )
    if shutil.which("javac"):
        assert tool("java", tmp_path / "Read.java", tmp_path / "a.properties") == "true"


FLUENT = """-brand = app
    .gender = neuter
mail =
    you have { $n ->
        [0] nothing
        [one] { NUMBER($n, style: "x") } letter
       *[other] { $n } letters
    } in { -brand }
"""


def test_fluent_selects_are_icu_arguments():
    result = merged(
        "a.ftl", FLUENT, translate=lambda r: r.text.replace(" other", " few {x y} other")
    )
    assert result.entries[1].forms[0].source == (
        "you have {n, plural, =0 {nothing} one {{NUMBER_n_style_x_0} letter} "
        "other {{ $n } letters}} in { -brand }"
    )
    assert result.data.decode() == FLUENT.replace("       *[", "        [few] x y\n       *[")
    with pytest.raises(InputError, match=r"a\.ftl:2: is not valid Fluent"):
        merged("a.ftl", "a = b\nc = { ! }\n")


def unit(value, state="translated"):
    return {"stringUnit": {"state": state, "value": value}}


def test_string_catalogs(tmp_path):
    plural = {"variations": {"plural": {"one": unit("%lld cat"), "other": unit("%lld cats")}}}
    strings = {
        "brand": {"shouldTranslate": False},
        "cats": {"comment": "about", "localizations": {"en": plural, "zh": unit("x")}},
        "done": {"localizations": {"pl": unit("gotowe")}},
        "open": {},
    }

    def dumped():
        catalog = {"sourceLanguage": "en", "strings": strings, "version": "1.0"}
        return json.dumps(catalog, indent=2, separators=(",", " : "), sort_keys=True)

    data = shouted("a.xcstrings", dumped(), ("en", "pl"), tagged).data
    forms = {
        name: unit(f"%lld cat{'s' * (name != 'one')} {name}", "needs_review")
        for name in ("one", "few", "many", "other")
    }
    strings["cats"]["localizations"]["pl"] = {"variations": {"plural": forms}}
    strings["open"]["localizations"] = {"pl": unit("open", "needs_review")}
    assert data.decode() == dumped()
    assert shouted("a.xcstrings", data, ("en", "pl")).data == data
    (path := tmp_path / "a.xcstrings").write_bytes(data)
    assert pairs(path) == [("done", "gotowe", "done")]
    path.write_bytes(data.replace(b"needs_review", b"translated"))
    assert ("%lld cats", "%lld cats few", "cats[few]") in pairs(path)


QT = """<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1">
<context>
    <name>Main</name>
    <message>
        <source>&amp;open %1</source>
        <comment>verb</comment>
        <translation type="unfinished"></translation>
    </message>
    <message numerus="yes">
        <source>%n file(s)</source>
        <translation type="unfinished">
            <numerusform></numerusform>
        </translation>
    </message>
    <message><source>old</source><translation type="vanished"></translation></message>
</context>
</TS>
"""


def test_qt(tmp_path):
    data = shouted("a.ts", QT, ("en", "pl"), tagged).data
    assert shouted("a.ts", data, ("en", "pl")).data == data
    (path := tmp_path / "a.ts").write_bytes(data)
    assert not any(target for _, target, _ in pairs(path))
    reviewed = {0: ["&x %1"], 1: ["%n a", "%n b", "%n c"]}
    path.write_bytes(shouted("a.ts", data, ("en", "pl"), reviewed=reviewed).data)
    assert "hiero" not in path.read_text() and pairs(path) == [
        ("&open %1", "&x %1", "Main|verb"),
        *(
            ("%n file(s)", f"%n {a}", f"Main[{b}]")
            for a, b in zip("abc", ("one", "few", "many"), strict=True)
        ),
    ]
    path.write_bytes(data)
    assert "2 unfinished" in tool("lrelease", path)


@pytest.mark.parametrize(
    "names",
    [("martif", "termEntry", "langSet", "tig"), ("tbx", "conceptEntry", "langSec", "termSec")],
)
def test_tbx(tmp_path, names):
    root, concept, side, group = names

    def term(text, status=""):
        return f"<{group}><term>{text}</term><termNote>{status}</termNote></{group}>"

    targets = term("zły", "deprecatedTerm-admn-sts") + term("inny") + term("plik", "preferredTerm")
    (path := tmp_path / "a.tbx").write_text(
        f'<{root}><text><body><{concept}><{side} xml:lang="pl">{targets}</{side}>'
        f'<{side} xml:lang="en-US">{term("file")}</{side}></{concept}></body></text></{root}>'
    )
    assert pairs(path) == [("file", "plik", None)]


def test_files_pair_up_by_key(tmp_path: Path):
    message = "{n, plural, one {# cat} other {# cats}}"
    polish = "{n, plural, one {# kot} few {# koty} other {# kotów}}"
    (source := tmp_path / "app_en.arb").write_text(json.dumps({"a": "x", "b": "y", "c": message}))
    (target := tmp_path / "app_pl.arb").write_text(
        json.dumps({"c": polish, "z": "?", "a": "X"}, indent=1)
    )
    assert pairs(source, target) == pairs(tmp_path)
    assert pairs(tmp_path) == [
        (message, polish, "c"),
        *(("# cat", "# kot", "c[one]"), ("# cats", "# koty", "c[few]")),
        *(("# cats", "# kotów", "c[other]"), ("x", "X", "a")),
    ]
    with pytest.raises(InputError, match="--source and --target"):
        pairs(target)
