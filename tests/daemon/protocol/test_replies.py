import json

import pytest

from hiero.daemon.protocol.handler import answer
from hiero.daemon.protocol.replies import error_reply, translation_reply
from hiero.daemon.protocol.requests import Envelope
from hiero.errors import InputError
from hiero.translation.request import Request
from hiero.translation.results import Candidate, Translation, TranslationWarning


def reply(form, translation):
    return translation_reply(Envelope(7, form, Request("")), translation).data.decode()


def test_moses_nbest_form():
    entries = (
        Candidate("black cat", -2.75, {"lm": -8.0, "words": 2.0}),
        Candidate("cat", -3.0, {"lm": -5.5, "words": 1.0}),
    )
    assert reply("nbest", Translation("black cat", -2.75, {}, entries)) == (
        "7 ||| black cat ||| lm= -8 words= 2 ||| -2.75\n7 ||| cat ||| lm= -5.5 words= 1 ||| -3\n"
    )


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("a ||| b", "a &#124;&#124;&#124; b"),
        ("&#124; &amp;", "&amp;#124; &amp;amp;"),
        ("l'eau & <b> | [X]", "l'eau & <b> | [X]"),
    ],
)
def test_text_cannot_pass_for_a_separator_and_is_otherwise_plain(text, field):
    assert reply("nbest", Translation(text, 0.0, {})).split(" ||| ") == ["7", field, "", "0\n"]


def test_a_failed_line_keeps_its_place_in_an_nbest_list():
    failure = error_reply(Envelope(7, "nbest", Request("")), InputError("no"))
    assert (failure.data, failure.failure) == (b"7 |||  |||  ||| 0\n", "no")


def test_line_breaks_in_a_taught_target_stay_inside_one_reply():
    translation = Translation("a\r\nb", 0.0, {})
    assert reply("text", translation) == "a  b\n"
    assert json.loads(reply("jsonl", translation))["text"] == "a\r\nb"


def test_only_json_says_how_far_to_trust_a_translation():
    warnings = (TranslationWarning("dropped", (0, 1), None),)
    translation = Translation("a", 0.0, {}, confidence=0.25, warnings=warnings, withheld=True)
    assert json.loads(reply("jsonl", translation)) == {
        "text": "a",
        "score": 0,
        "confidence": 0.25,
        "warnings": [{"code": "dropped", "source": [0, 1], "target": None}],
        "withheld": True,
    }
    assert reply("text", translation) == "a\n"
    assert reply("nbest", translation) == "7 ||| a |||  ||| 0\n"


def test_an_unexpected_failure_becomes_a_reply():
    class Broken:
        def __getattr__(self, name):
            raise KeyError("oops")

    data = answer([Broken()], Envelope(0, "jsonl", Request("a"), {"id": 1})).data
    error = {"code": "internal", "message": "unexpected KeyError('oops')"}
    assert json.loads(data) == {"id": 1, "error": error}
