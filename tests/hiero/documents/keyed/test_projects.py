"""An app's folder, filled again and again as a CI job would."""

from pathlib import Path

import pytest
from commands import call_hiero

from hiero.documents.keyed.naming import translation_place


@pytest.mark.parametrize(
    ("source", "language", "place"),
    [
        ("res/values/strings.xml", "pt-BR", "res/values-pt-rBR/strings.xml"),
        ("res/values/strings.xml", "zh-Hant", "res/values-b+zh+Hant/strings.xml"),
        ("res/values-fr/strings.xml", "pl", None),
        ("Base.lproj/A.strings", "pl", "pl.lproj/A.strings"),
        ("_locales/en_US/messages.json", "pt-BR", "_locales/pt_BR/messages.json"),
        ("l10n/app_en.arb", "pt-BR", "l10n/app_pt_BR.arb"),
        ("config/devise.en.yml", "pl", "config/devise.pl.yml"),
        ("locales/en-US/browser/main.ftl", "pl", "locales/pl/browser/main.ftl"),
        ("src/messages.properties", "pl", "src/messages_pl.properties"),
        ("gradle.properties", "pl", None),
        ("package.json", "pl", None),
        ("locales/fr.json", "pl", None),
    ],
)
def test_where_a_translation_belongs(source, language, place):
    assert translation_place(Path(source), "en", language) == (place and Path(place))


def test_a_folder_is_filled_in_place(raw_path, tmp_path):
    (app := tmp_path / "app").mkdir()
    (app / "es.json").write_text('{"a": "el gato", "b": "el perro"}')
    (app / "package.json").write_text('{"name": "el gato"}')
    (app / "main.ts").write_text("let gato = 1")
    (app / "README.md").write_text("el gato")
    (app / "en.po").write_text('#, fuzzy\n#| msgid "x"\nmsgid "el perro"\nmsgstr "guess"\n')

    def run(*options):
        done = call_hiero("pretranslate", raw_path, app, "--output", app, *options)
        return done.stderr.splitlines()[-1]

    def state():
        return {path.name: (path.read_bytes(), path.stat().st_mtime_ns) for path in app.iterdir()}

    assert run() == "In 2 files: 2 filled, 0 of them from memory; 1 kept; 3 left for review."
    before = state()
    assert len(before) == 7 and before["en.json"][0] == b'{"a": "the cat", "b": "the dog"}'
    assert "0 filled" in run() and state() == before

    (app / "en.json").write_text('{"a": "a kitty", "b": "the dog"}')
    update = call_hiero("update", raw_path, "--learn", "--corpus", app)
    assert "1 pair; left out 1 unconfirmed" in update.stderr
    (app / "es.json").write_text('{"a": "el gato", "b": "el gato"}')
    assert "2 filled" in run("--replace-fuzzy")
    assert (app / "en.json").read_text() == '{"a": "a kitty", "b": "a kitty"}'
    (app / "es.json").write_text('{"a": "el gato", "b": "el gato"}\n')
    (app / "en.json").write_text("{}")
    assert "2 filled, 1 of them from memory" in run()
    assert "guess" not in (app / "en.po").read_text() and "#|" not in (app / "en.po").read_text()

    (app / "es.json").write_text('{"a": "el gato",\n"c" "el perro"}')
    before = state()
    assert run().endswith("es.json:2: is not valid JSON: expected :") and state() == before
