"""Repeated text, log prefixes and colour codes."""

import math
import random
import time

import pytest
from projects import succeed

from hiero import DecodeOptions, Model
from hiero.search.decoder import Decoder
from hiero.translation.repeats import RecentlyUsed
from hiero.translation.request import Request
from hiero.translation.translator import Translator

FRAMES = [
    "2026-12-25T05:{0:02}:{1:02}Z ERROR El gato ve {0} casas y {1} perros.",
    "{0}. El gato {{{2}}} ve la casa {1}, %({2})s y %{0}.",
    "El {0}º gato ve {1}st casa ({0}/{1}) en v{0}.{1} -{1}",
    "[{0}.{1:06}] \x1b[3{0}mEl perro\x1b[0m ve {{{{ {2} }}}} &#{1}; {0},{1}",
]


def count_calls(monkeypatch, owner, name):
    calls, method = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **k: calls.append(a) or method(*a, **k))
    return calls


@pytest.mark.parametrize("frame", FRAMES)
def test_the_cache_changes_no_reply(raw_example_model, frame):
    rng, none = random.Random(1), DecodeOptions(cache_bytes=0)
    with Model(raw_example_model) as cached, Model(raw_example_model, none) as plain:
        for _ in range(40):
            numbers = rng.choices([1, 2, 3, 33, 39, 46], k=2)
            text = frame.format(*numbers, rng.choice(["name", "gato", "else", "n"]))
            assert cached.translate(text) == plain.translate(text), text


def test_other_numbers_need_no_translation_and_other_lengths_no_search(raw_path, monkeypatch):
    translations = count_calls(monkeypatch, Translator, "translate")
    searches = count_calls(monkeypatch, Decoder, "search")
    with Model(raw_path) as model:
        model.translate("05:46:19 INFO El gato ve 12 casas y {name}.")
        before = len(searches)
        text = model.translate("23:23:23 INFO El gato ve 34 casas y {user}.").text
        assert text.startswith("23:23:23 INFO The cat") and "34" in text and "{user}" in text
        assert len(translations) == 1
        assert "5678" in model.translate("El gato ve 5678 casas y {n}.").text
        assert len(searches) == before


def test_no_entry_outlives_a_change(raw_path):
    with Model(raw_path) as model, Model(raw_path) as other:
        for text in ("El gato 1 duerme.", "El gato 2 duerme."):
            assert "cat" in model.translate(text).text
        assert model.repeated(Request(text), time.monotonic()) is None
        other.learn("El gato 2 duerme. El gato 3.", "Two sleep.")
        for number in (4, 5, 2):
            found = model.translate(f"El gato {number} duerme. El gato 3.").text
            assert (found == "Two sleep.") == (number == 2)
        succeed("glossary", raw_path, "perro 7", "Rex")
        for number in (5, 6, 7):
            assert ("Rex" in model.translate(f"El perro {number} duerme.").text) == (number == 7)
        score = model.translate(text).score
        weights = raw_path / "weights.txt"
        weights.write_text(weights.read_text().replace("\nwords ", "\nwords 1"))
        assert model.translate(text).score != score
        assert model.repeated(Request(text), math.inf) is None


def test_the_cache_drops_what_was_used_longest_ago():
    cache = RecentlyUsed(10)
    for key in "abac":
        cache.put(key, key, 4)
    assert ([cache.get(key) for key in "abc"], cache.bytes) == (["a", None, "c"], 8)


@pytest.mark.parametrize(
    "prefix",
    [
        "2026-12-25T05:46:19Z ERROR ",
        "2026-12-25 05:46:19,123 - casa - WARNING - ",
        "Dec 25 05:46:19 casa gato[123]: ",
        "Dec  5 05:46:19 casa perro: ",
        "[   12.345678] ",
        "[Fri Dec 25 05:46:19.123 2026] [gato:error] [casa 12] ",
        "E1225 05:46:19.123456 123 casa.go:12] ",
        "2026-12-25 05:46:19.123  INFO 1234 --- [casa] com.casa.App : ",
        "\x1b[2m05:46:19\x1b[0m \x1b[31mERROR\x1b[0m ",
        "ERROR:casa:",
        "[warn] ",
    ],
)
def test_a_logs_prefix_stays(raw_example_model, prefix):
    with Model(raw_example_model) as model:
        alone = model.translate("El gato duerme.").text
        assert model.translate(f"{prefix}El gato duerme.").text == prefix + alone


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[1mEl gato duerme[0m", "[1mThe cat sleeps[0m"),
        ("El [01;31m[Kgato[m[K duerme", "The [01;31m[Kcat[m[K sleeps"),
        ("[2K[31mel gato[32m el perro", "[2K[31mthe cat[32m the dog"),
        ("<b>[1mel gato</b>[0m", "<b>[1mthe cat</b>[0m"),
    ],
)
def test_colours_stay_with_their_words(raw_example_model, text, expected):
    with Model(raw_example_model) as model:
        assert model.translate(text.replace("[", "\x1b[")).text == expected.replace("[", "\x1b[")
