import pytest

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.web.languages import (
    Language,
    Pair,
    find_langpair,
    three_letters,
    with_shorter_codes,
)

CODES = ["en pt", "en pt_BR", "en zh-Hans", "de en", "en_US en_GB"]
PAIRS = [Pair(codes, *map(Language.of, codes.split())) for codes in CODES]


@pytest.mark.parametrize(
    ("langpair", "model"),
    [
        ("EN|pt-br", "en pt_BR"),
        ("eng|por", "en pt"),
        ("en_GB|pt-AO", "en pt"),
        ("en|zh", "en zh-Hans"),
        ("ger|eng", "de en"),
        ("en-US|en-GB", "en_US en_GB"),
    ],
)
def test_the_closest_model_is_found(langpair, model):
    assert find_langpair(PAIRS, langpair).model == model


@pytest.mark.parametrize("langpair", ["en|zh-Hant", "en-GB|en-US", "en|de", "|", "-|-"])
def test_another_script_or_direction_is_refused(langpair):
    with pytest.raises(RequestError):
        find_langpair(PAIRS, langpair)


def test_a_model_without_languages_takes_what_no_other_does():
    pairs = [Pair("tokens", Language.of(None), Language.of(None)), *PAIRS]
    assert [find_langpair(pairs, one).model for one in ("ja|en", "de|en")] == ["tokens", "de en"]


def test_names_and_directions():
    assert Language.of("pt_br") == Language("pt-BR", "Portuguese (Brazil)", "ltr")
    assert Language.of("ar").direction == "rtl"
    assert Language.of("qqq") == Language("qqq", "qqq", "auto")


def test_three_letter_codes():
    codes = {"de": "deu", "fr": "fra", "zh": "zho", "ja": "jpn", "pt-BR": "por-BR", "ast": "ast"}
    assert {code: three_letters(code) for code in codes} == codes


def test_a_region_implies_its_script_and_shorter_codes_are_listed():
    pair = Pair("m", Language.of("en-US"), Language.of("zh-CN"))
    fits = {code: bool(pair.fit("en", code)) for code in ("zh", "zh-Hans", "zh-TW", "zh-Hant")}
    assert fits == {"zh": True, "zh-Hans": True, "zh-TW": False, "zh-Hant": False}
    listed = {(one.source.code, one.target.code) for one in with_shorter_codes([pair])}
    assert listed == {(a, b) for a in ("en-US", "en") for b in ("zh-CN", "zh", "zh-Hans")}
