import pytest
from bitexts import shouted

from hiero.documents.formats.subtitles.sentences import shared_out
from hiero.documents.pretranslating import list_requests


def cues(*texts, step=1):
    times = (f"00:{at * step:02}.000 --> 00:{at * step + 1:02}.000" for at in range(len(texts)))
    return "WEBVTT\n\n" + "".join(f"{a}\n{b}\n\n" for a, b in zip(times, texts, strict=True))


def asked(text):
    return [request.text for request in list_requests("a.vtt", text.encode(), ("en", "de"))]


def test_a_sentence_is_translated_whole_and_shared_out():
    text = cues("<i>Do you want\nto shut</i>", "down the computer?", "- no", "- yes")
    assert asked(text) == ["Do you want to shut down the computer?", "no", "yes"]
    answers = {"no": "nein", "yes": "ja"}
    data = shouted("a.vtt", text, translate=lambda r: answers.get(r.text, "aa bb cc dd ee ff")).data
    assert data.decode() == cues("<i>aa bb\ncc</i>", "dd ee ff", "- nein", "- ja")
    assert len(asked(cues("we wait", "and go", step=9))) == 2


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("aa bb, cc dd ee", ["aa bb,", "cc dd ee"]),
        ("猫が、眠る。", ["猫が、", "眠る。"]),
        ("a", None),
    ],
)
def test_cuts_fall_between_words(text, parts):
    assert shared_out(text, ["xxxx", "xxx"]) == parts


def test_webvtts_own_syntax():
    text = cues("<v Ann>Don&#39;t &lt;go", "A.\n \nB.", '{"open": 1}')
    assert asked(text) == ["Don't &lt;go", "A.", "B."]
    assert shouted("a.vtt", "WEBVTT - notes\n").data == b"WEBVTT - notes\n"
