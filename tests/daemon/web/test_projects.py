"""Every API reaches each of several models of the same languages."""

from xmlrpc.client import ServerProxy

import pytest
from projects import make_project
from web import hosting

TEXT = "El gato duerme."
REPLIES = {"es-en": "The cat sleeps .", "a": "The moggy sleeps.", "b": "The puss sleeps."}


@pytest.fixture(scope="module")
def projects(tmp_path_factory, models):
    folder = tmp_path_factory.mktemp("projects")
    paths = [make_project(folder / name, models[0], [(TEXT, REPLIES[name])]) for name in "ab"]
    with hosting(models[0], *paths, "--allow-updates") as site:
        yield site


@pytest.mark.parametrize("name", REPLIES)
@pytest.mark.parametrize("by_path", [True, False])
def test_a_path_or_a_field_names_the_model(projects, name, by_path):
    start, field = (f"/models/{name}", {}) if by_path else ("", {"model": name})
    site, languages = projects, {"source": "auto", "target": "en"}
    with ServerProxy(f"{site.url}{start}/RPC2") as moses:
        found = [moses.translate({"text": TEXT, **field})["text"]]
    found += [
        site.post(f"{start}/translate", q=TEXT, **languages, **field).json["translatedText"],
        site.get(f"{start}/translate", q=TEXT, langpair="es|en", **field).json["responseData"][
            "translatedText"
        ],
        site.post(f"{start}/api", text=TEXT, **field).json["text"],
        site.upload(f"{start}/api/file", "a.txt", TEXT.encode(), **field).data.decode(),
    ]
    assert set(found) == {REPLIES[name]}


def test_a_models_path_has_its_own_page_and_lists(projects):
    assert [pair["model"] for pair in projects.get("/models/b/api/settings").json["pairs"]] == ["b"]
    for route in ("/", "/page/main.js", "/languages", "/listPairs", "/health"):
        assert projects.get(f"/models/b{route}").status == 200
    assert "no such model" in projects.get("/models/c/languages").json["error"]
    assert projects.get("/models/b/nothing").status == 404


def test_a_suggestion_reaches_one_project_in_its_context(projects):
    asked = {"q": "Abierto", "source": "es", "target": "en"}
    for context, text in (("door", "Ajar"), ("shop", "Trading")):
        assert projects.post("/models/a/suggest", **asked, s=text, context=context).status == 200
    found = [projects.post("/translate", **asked, model=name, context="door") for name in REPLIES]
    assert [one.json["translatedText"] == "Ajar" for one in found] == [False, True, False]
