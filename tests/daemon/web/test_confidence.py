"""Confidence, warnings and the minimum, on every route."""

import json
import xmlrpc.client

import pytest
from web import hosting

ES_EN = {"source": "es", "target": "en"}
KNOWN, UNKNOWN = "el gato negro", "🎉 el zzz ve un qqq"
CATALOGUE = f'msgid "{KNOWN}"\nmsgstr ""\n\nmsgid "{UNKNOWN}"\nmsgstr ""\n'.encode()


def own(site, text, **fields):
    return site.post("/api", text=text, **fields).json


def libretranslate(site, text, **fields):
    reply = site.post("/translate", q=text, **ES_EN, **fields).json
    return {"text": reply.pop("translatedText"), **reply}


def apertium(site, text, **fields):
    reply = site.get("/translate", q=text, langpair="es|en", **fields).json["responseData"]
    return {"text": reply.pop("translatedText"), **reply}


def moses(site, text, **fields):
    with xmlrpc.client.ServerProxy(f"{site.url}/RPC2") as proxy:
        return proxy.translate({"text": text, **fields})


every_api = pytest.mark.parametrize("ask", [own, libretranslate, apertium, moses])


def unknown_words(reply, side, text):
    spans = (one.get(side) for one in reply["warnings"] if one["code"] == "unknown")
    return sorted(text[slice(*span)] for span in spans if span)


@pytest.fixture(scope="module")
def minimum(site):
    """A confidence that `KNOWN` reaches, and `UNKNOWN` does not."""
    return own(site, KNOWN)["confidence"]


@pytest.fixture(scope="module")
def strict_site(models, minimum):
    with hosting(models[0], "--min-confidence", minimum) as started:
        yield started


@every_api
def test_spans_point_at_the_words_that_were_sent_and_got(site, minimum, ask):
    reply = ask(site, UNKNOWN)
    assert 0 < reply["confidence"] < minimum < 1 and "withheld" not in reply
    assert unknown_words(reply, "source", UNKNOWN) == ["qqq", "zzz"]
    assert unknown_words(reply, "target", reply["text"]) == ["qqq", "zzz"]


@every_api
def test_a_weak_text_is_withheld(site, minimum, ask):
    reply = ask(site, UNKNOWN, min_confidence=minimum)
    assert (reply["text"], reply["withheld"]) == (UNKNOWN, True)
    assert unknown_words(reply, "source", UNKNOWN) == ["qqq", "zzz"]
    assert not any(one.get("target") for one in reply["warnings"])
    assert ask(site, KNOWN, min_confidence=minimum)["text"] == "the black cat"


@every_api
def test_the_servers_minimum_holds_unless_a_request_gives_one(strict_site, ask):
    assert ask(strict_site, UNKNOWN)["withheld"] is True
    assert "withheld" not in ask(strict_site, UNKNOWN, min_confidence=0)


@pytest.mark.parametrize("value", [80, -0.1, "nan", "high", True, [1], 10**400])
def test_a_minimum_out_of_range_is_refused(site, value):
    response = site.post("/translate", q=KNOWN, min_confidence=value, **ES_EN)
    assert response.json == {"error": '"min_confidence" must be a number from 0 to 1'}


def test_a_batch_has_a_value_for_each_text(site, minimum):
    reply = libretranslate(site, ["", KNOWN, UNKNOWN], min_confidence=minimum)
    assert reply["confidence"][:2] == [1, minimum] and len(reply["warnings"]) == 3
    assert reply["withheld"] == [False, False, True]


def test_moses_aligns_a_withheld_text_to_itself(site):
    reply = moses(site, "gato negro", min_confidence=1, align=True, **{"word-align": True})
    assert [tuple(link.values()) for link in reply["word-align"]] == [(0, 0), (1, 1)]
    assert reply["align"] == [{"src-start": 0, "src-end": 1, "tgt-start": 0, "tgt-end": 1}]


def test_both_file_routes_leave_a_weak_entry_empty(site, strict_site, minimum):
    response = site.upload("/api/file", "a.po", CATALOGUE, min_confidence=str(minimum))
    assert response.headers["Withheld-Count"] == "1"
    assert response.data.decode().startswith(f"# hiero: confidence {minimum:.3f}")
    assert response.data.decode().endswith(f'cat"\n\nmsgid "{UNKNOWN}"\nmsgstr ""\n')
    reply = strict_site.upload("/translate_file", "a.po", CATALOGUE, **ES_EN).json
    fetched = strict_site.get(reply["translatedFileUrl"].removeprefix(strict_site.url))
    assert (reply["withheldCount"], fetched.data) == (1, response.data)
    assert (
        b'unknown "zzz"'
        in strict_site.upload("/api/file", "a.po", CATALOGUE, min_confidence="0").data
    )


def test_a_paragraph_with_a_reviewers_sentence_is_never_withheld(strict_site):
    document = f"{KNOWN}\n\n{UNKNOWN}\n\nEl perro duerme. El zzz ve un qqq.\n"
    chosen = json.dumps({"El perro duerme.": "The hound rests."})
    response = strict_site.upload("/api/file", "a.txt", document.encode(), chosen=chosen)
    assert response.data.decode().startswith(f"the black cat\n\n{UNKNOWN}\n\nThe hound rests. ")
