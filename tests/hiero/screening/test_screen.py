"""Spoiled pairs are found, and sound ones are left alone."""

import random
from collections import Counter

import pytest

from hiero.corpus.inputs import CorpusFiles
from hiero.documents.reading import read_pairs
from hiero.screening.flaws import Flaw
from hiero.screening.screen import Screen
from hiero.screening.surface import placeholders_differ

GERMAN = [
    f"{who} {what} {when}"
    for who in ("Die alte Frau", "Mein junger Nachbar", "Unsere Lehrerin")
    for what in ("kauft sich ein neues Fahrrad", "schreibt einen langen Brief")
    for when in ("und geht dann nach Hause", "weil es heute nicht regnet")
]


@pytest.fixture(scope="module")
def pairs(example):
    sides = (path.read_text("utf-8").splitlines() for path in (example.source, example.target))
    return list(zip(*sides, strict=True))


def flaws(pairs, languages=("es", "en"), trusted=()):
    return list(Screen(*languages, trusted).flaws(pairs))


def shifted(pairs, start, by):
    later = (pairs[(at + by) % len(pairs)][1] for at in range(start, len(pairs)))
    return pairs[:start] + list(zip((one for one, _ in pairs[start:]), later, strict=True))


@pytest.mark.parametrize("languages", [("es", "en"), (None, None)])
@pytest.mark.parametrize("size", [1, 10, 40, 400])
def test_a_sound_corpus_has_none(pairs, languages, size):
    assert set(flaws(pairs[:size], languages)) == {None}


@pytest.mark.parametrize(("start", "by"), [(0, 1), (0, -2), (250, 1), (250, -1), (300, 37)])
def test_a_shift_is_found_from_where_it_starts(pairs, start, by):
    found = flaws(shifted(pairs, start, by))
    assert set(found[: max(start - 3, 0)]) <= {None}
    assert set(found[start + 3 :]) == {Flaw.SHIFTED}


def test_a_short_update_is_judged_by_the_models_own_pairs(pairs):
    assert set(flaws(pairs[380:], trusted=pairs[:380])) == {None}
    assert Counter(flaws(shifted(pairs[380:], 0, 1), trusted=pairs[:380]))[Flaw.SHIFTED] >= 18
    swapped = [pair[::-1] for pair in pairs[300:]]
    assert Counter(flaws(swapped, (None, None), pairs[:300]))[Flaw.SWAPPED] >= 90


def test_a_block_in_another_language_is_found_by_a_sample_of_the_corpus(pairs):
    swapped = [pair[::-1] for pair in pairs[300:]]
    assert Flaw.SWAPPED not in Screen(None, None).flaws(swapped)
    assert Counter(Screen(None, None, sample=pairs[::2]).flaws(swapped))[Flaw.SWAPPED] >= 90


@pytest.mark.parametrize(
    ("flaw", "spoil"),
    [
        (Flaw.SWAPPED, lambda rng, pairs, source, target: (target, source)),
        (Flaw.LANGUAGE, lambda rng, pairs, source, target: (source, rng.choice(GERMAN))),
        (Flaw.COPY, lambda rng, pairs, source, target: (source, source)),
        (Flaw.MISMATCHED, lambda rng, pairs, source, target: (source, rng.choice(pairs)[1])),
        (Flaw.PLACEHOLDERS, lambda rng, pairs, source, target: (f"%s {source}", f"%d {target}")),
        (Flaw.LENGTH, lambda rng, pairs, source, target: (source, f"{target} " * 6)),
    ],
)
def test_scattered_flaws_are_found_and_named(pairs, flaw, spoil):
    rng = random.Random(1)
    bad = set(rng.sample(range(len(pairs)), 100))
    found = flaws([spoil(rng, pairs, *one) if at in bad else one for at, one in enumerate(pairs)])
    assert sum(found[at] is flaw for at in bad) >= 80
    assert sum(bool(one) for at, one in enumerate(found) if at not in bad) <= 9


def test_variants_of_one_language_may_copy(pairs):
    assert set(flaws([(target, target) for _, target in pairs], ("en-US", "en-GB"))) == {None}


@pytest.mark.parametrize(
    ("source", "target", "differ"),
    [
        ("Cannot copy %s.", "Kann %d nicht kopieren.", True),
        ("Hello {name}", "Hallo {Name}", True),
        ("%s of %s", "%s", True),
        ("%(count)d left", "%(anzahl)d übrig", True),
        ("%1 and %2", "%1 und %3", True),
        ("%s has %d", "%2$d hat %1$s", False),
        ("%-10s %i", "%-12s %d", False),
        ("{a} or {a:>3}", "{a}", False),
        ("100% done, 5%% left", "zu 100 % fertig", False),
        ("%I:%M %p", "%H:%M", False),
    ],
)
def test_placeholders(source, target, differ):
    assert placeholders_differ(source, target) == differ


@pytest.mark.parametrize("seed", range(3))
def test_any_text_is_judged(seed):
    rng = random.Random(seed)
    pieces = [
        "a",
        " ",
        "%",
        "{",
        "}",
        "\0",
        "\x7f",
        "猫",
        "😀",
        "\U0001e4d0",
        "ก",
        "1",
        "<",
        "\uffff",
    ]
    texts = ["".join(rng.choices(pieces, k=rng.choice([1, 5, 3000]))) for _ in range(120)]
    assert len(flaws(list(zip(texts[::2], texts[1::2], strict=True)))) == 60


@pytest.mark.parametrize("name", ["messages/train.po.xz", "software/ru/gnucash/train.po"])
def test_under_a_hundredth_of_a_real_corpus_is_flagged(data_dir, name):
    languages = "en", "ru" if "/ru/" in name else "de"
    read = read_pairs(CorpusFiles(corpora=(data_dir / name,)), *languages)
    found = flaws([(one.source, one.targets[0]) for one in read if one.targets[0]], languages)
    assert sum(map(bool, found)) < len(found) / 100
    assert {Flaw.SHIFTED, Flaw.MISMATCHED}.isdisjoint(found)
