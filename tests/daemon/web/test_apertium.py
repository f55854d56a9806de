"""Apertium's APy, asked as Weblate and OmegaT ask it."""

from unittest.mock import ANY

from hiero.daemon.web.apis.apertium import mark_unknown


def test_omegats_request(site):
    response = site.get("/translate?q=el+gato+negro+zzz&markUnknown=no&langpair=es|en&key=a+b")
    assert response.json == {
        "responseData": {"translatedText": "the black cat zzz", "confidence": ANY, "warnings": ANY},
        "responseDetails": None,
        "responseStatus": 200,
    }


def test_a_form_with_three_letter_codes_gets_unknown_words_marked(site):
    response = site.send("POST", "/translate", "q=el+gato+negro+zzz&langpair=spa%7Ceng")
    assert response.json["responseData"]["translatedText"] == "the black cat *zzz"


def test_only_the_unknown_words_of_the_prose_are_marked():
    warnings = [{"code": "unknown", "target": span} for span in ([11, 13], [23, 25])]
    reply = {"text": "%(zz)s /zz Zz zz.org/a 12", "unknown": ["zz", "12"], "warnings": warnings}
    assert mark_unknown(reply)["text"] == "%(zz)s /zz *Zz zz.org/a 12"


def test_spans_move_with_the_marks():
    warnings = [{"code": "unknown", "target": span} for span in ([0, 2], [3, 8], [5, 6], None)]
    marked = mark_unknown({"text": "zz a (zz)", "unknown": ["zz"], "warnings": warnings})
    spans = [one["target"] for one in marked["warnings"]]
    assert [span and marked["text"][slice(*span)] for span in spans] == ["zz", "a (*zz", "(", None]


def test_pairs_are_listed_in_both_spellings(site):
    pairs = [tuple(pair.values()) for pair in site.get("/listPairs").json["responseData"]]
    assert pairs == [("es", "en"), ("es", "he"), ("spa", "eng"), ("spa", "heb")]
    assert site.get("/list").json == site.get("/listPairs").json


def test_an_error_has_the_fields_of_both_apy_and_omegat(site):
    for langpair in ("en|es", "es"):
        response = site.get("/translate", q="a", langpair=langpair)
        reply = response.json
        assert (response.status, reply["code"], reply["responseStatus"]) == (400, 400, 400)
        assert (reply["status"], reply["message"]) == ("error", "Bad Request")
        assert reply["explanation"] == reply["responseDetails"] != ""
