"""LibreTranslate's API. Its real clients default to public servers, so each is given our URL."""

from unittest.mock import ANY

import pytest

from hiero.daemon.protocol.limits import MAX_BATCH

ES_EN = {"source": "es", "target": "en"}


def test_libretranslatepy(site):
    api = pytest.importorskip("libretranslatepy").LibreTranslateAPI(site.url)
    assert api.translate("el gato negro", "es", "en") == "the black cat"
    assert api.languages() == [
        {"code": "es", "name": "Spanish", "targets": ["en", "he"]},
        {"code": "en", "name": "English", "targets": []},
        {"code": "he", "name": "Hebrew", "targets": []},
    ]
    assert api.detect("the black cat zzz")[0] == {"language": "en", "confidence": 75}


@pytest.mark.parametrize("source", ["es", "autodetect"])
def test_the_translate_package(site, source):
    translate = pytest.importorskip("translate.translate")
    translator = translate.Translator("en", source, provider="libre", base_url=site.url)
    assert translator.translate("el gato negro") == "the black cat"


def test_deep_translator(site):
    translator = pytest.importorskip("deep_translator").LibreTranslator(
        source="es", target="en", api_key="any", custom_url=f"{site.url}/"
    )
    assert translator.translate_batch(["el gato negro", "la niña"]) == ["the black cat", "the girl"]


def test_a_list_makes_every_field_a_list(site):
    fields = {"source": "auto", "target": "EN", "alternatives": 2, "api_key": None}
    reply = site.post("/translate", q=["el gato negro", ""], **fields).json
    assert reply["translatedText"] == ["the black cat", ""]
    assert reply["detectedLanguage"] == [{"language": "es", "confidence": 100}] * 2
    others, none = reply["alternatives"]
    assert (len({"the black cat", *others}), none) == (3, [])


def test_html_line_breaks_and_weblates_placeholders_come_back(site):
    html = "<p>el <b>perro</b></p>\n<p><span translate='no'>gato</span></p>"
    reply = site.post("/translate", q=html, format="html", alternatives=2, **ES_EN).json
    assert reply == {
        "translatedText": html.replace("el <b>perro", "the <b>dog"),
        "confidence": ANY,
        "warnings": ANY,
        "alternatives": [],
    }
    assert site.translate("el perro [X9X]\n\ngato\n") == "the dog [X9X]\n\ncat\n"


def test_the_target_chooses_the_model(site):
    assert site.translate("gato", target="he") == "גאר"


def test_text_that_is_in_the_target_language_comes_back(site):
    reply = site.post("/translate", q="the dog has a red hat", source="auto", target="en").json
    assert reply["translatedText"] == "the dog has a red hat"
    assert reply["detectedLanguage"]["language"] == "en"


def test_weblates_probe_is_answered_whatever_the_languages(site):
    probe = {"q": ["test"], "source": "en", "target": "de", "api_key": ""}
    response = site.post("/translate", {"Referer": "https://weblate.example"}, **probe)
    assert response.json == {"translatedText": ["test"], "confidence": [1], "warnings": [[]]}
    assert site.post("/translate", q=["other"], source="en", target="de").status == 400


def test_a_get_with_no_body_may_call_it_json(site):
    assert len(site.get("/languages", {"Content-Type": "application/json"}).json) == 3


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        (ES_EN, '"q" is missing'),
        ({"q": "", **ES_EN}, '"q" is missing'),
        ({"q": ["a", 1], **ES_EN}, "list of strings"),
        ({"q": {"a": 1}, **ES_EN}, "must be a string"),
        ({"q": "a", "source": "es"}, '"target" is missing'),
        ({"q": "a", "source": "en", "target": "es"}, "this server has es to en, es to he"),
        ({"q": "a", "format": "pdf", **ES_EN}, "text, html, markdown"),
        ({"q": "a", "alternatives": -1, **ES_EN}, "whole number"),
        ({"q": ["a"] * (MAX_BATCH + 1), **ES_EN}, "at most 1000"),
    ],
)
def test_errors(site, fields, cause):
    response = site.post("/translate", **fields)
    assert (response.status, list(response.json)) == (400, ["error"])
    assert cause in response.json["error"]


def test_a_suggestion_is_learned(site):
    assert site.get("/frontend/settings").json["suggestions"] is True
    assert site.post("/suggest", q="un minino", s="a kitty", **ES_EN).json == {"success": True}
    assert site.translate("un minino") == "a kitty"
    assert "minino" in site.translate("un minino", target="he")
    site.forget("un minino", "a kitty")


def test_invalid_utf8_is_translated_but_not_learned(site):
    fields = "source=es&target=en&q=caf%E9&s=cafe"
    assert "\ufffd" in site.send("POST", f"/translate?{fields}").json["translatedText"]
    assert site.send("POST", "/suggest", fields).json == {"error": "an update must be valid UTF-8"}


def test_a_file_is_translated_and_fetched(site):
    catalogue = b'msgid "el gato negro"\nmsgstr ""\n\nmsgid "perro"\nmsgstr "hound"\n'
    url = site.upload("/translate_file", "../año.pot", catalogue, **ES_EN).json["translatedFileUrl"]
    assert url.startswith(f"{site.url}/download_file/")
    fetched = site.get(url.removeprefix(site.url))
    assert fetched.headers["Content-Disposition"] == "attachment; filename*=UTF-8''a%C3%B1o.po"
    assert b'#, fuzzy\nmsgid "el gato negro"\nmsgstr "the black cat"\n' in fetched.data
    assert b'msgstr "hound"' in fetched.data
    assert site.get("/download_file/guess/a.po").status == 404


def test_a_file_of_an_unknown_kind_is_refused(site):
    response = site.upload("/translate_file", "a.exe", b"MZ\0\0", **ES_EN)
    assert (response.status, "a.exe" in response.json["error"]) == (400, True)


def test_a_long_document_goes_by_sections(site):
    document = "".join(f"<p>el perro {number}</p>{' ' * 600}\n" for number in range(4))
    listed = site.upload("/api/texts", "a.html", document.encode()).json
    assert [one["text"] for one in listed] == [f"el perro {number}" for number in range(4)]
    chosen = '{"el perro 3": "a hound"}'
    translated = site.upload("/api/file", "a.html", document.encode(), chosen=chosen).data.decode()
    assert translated == document.replace("el perro 3", "a hound").replace("el perro", "the dog")


def test_each_text_of_a_list_has_its_own_language(site):
    texts = ["el gato duerme en el parque", "the dog sleeps"]
    reply = site.post("/translate", q=texts, source="auto", target="en").json
    assert [one["language"] for one in reply["detectedLanguage"]] == ["es", "en"]
    assert reply["translatedText"] == ["the cat sleeps in the park", texts[1]]
