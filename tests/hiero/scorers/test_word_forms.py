"""Finding the forms of a stem, and choosing among them in the search."""

from grammars import pair, trained_model
from projects import succeed, translated

from hiero import Model
from hiero.lm.estimating.estimation import estimate
from hiero.meaning.polarity import Negators, Polarity
from hiero.resources import Resources
from hiero.scorers.scorer import Training
from hiero.scorers.word_forms.learning import learn_word_forms
from hiero.scorers.word_forms.scorer import WORD_FORMS
from hiero.text.raw import RawText


def linked(*pairs):
    return [pair(source, target, "0-0") for source, target in pairs]


def test_forms_share_a_stem_in_both_languages_and_come_commonest_first():
    pairs = linked(("book", "книга"), ("book", "книгу"), ("Books", "книги"), ("books", "книги"))
    pairs += linked(("bookshelf", "книжная"), ("table", "стол"), ("hundred", "сто"))
    pairs += linked(("cookie", "cookie"), ("cooked", "cooked"))
    assert learn_word_forms(pairs) == {
        "книга": ["книги", "книгу"],
        "книги": ["книга", "книгу"],
        "книгу": ["книги", "книга"],
    }


def test_short_words_and_numbers_have_no_forms():
    assert (
        learn_word_forms(linked(("not", "не"), ("not", "ни"), ("100", "100"), ("100", "1000")))
        == {}
    )


def model_of(tmp_path, *more):
    """Only the plural was seen as книги, which the language model wants after нет."""
    pairs = linked(("book", "книга"), ("books", "книги"), ("no", "нет"), *more)
    path = trained_model(tmp_path / "model", pairs)
    estimate([["нет", "книги"], ["книга"]] * 50, 3, path / "lm.bin", Resources())
    WORD_FORMS.learn(path, Training(lambda: pairs, Resources(), 1))
    return path


def weigh(model):
    with (model / "weights.txt").open("a") as file:
        file.write("other_forms -1\n")


def test_the_language_model_chooses_a_form_that_no_rule_has(tmp_path):
    model = model_of(tmp_path)
    assert "книга" in translated(model, "no book")
    weigh(model)
    assert (translated(model, "no book"), translated(model, "book")) == ("нет книги", "книга")


def test_a_banned_rule_does_not_come_back_as_another_form(tmp_path):
    model = model_of(tmp_path, ("book", "книги"))
    weigh(model)
    assert translated(model, "no book") == "нет книги"
    succeed("ban", model, "book", "книги")
    assert "книга" in translated(model, "no book")


def test_a_form_that_negates_is_not_offered(tmp_path):
    pairs = linked(("come", "gel"), ("comes", "gelme"), ("comes", "gelir")) * 20
    path = trained_model(tmp_path / "model", pairs, source_lang="en", target_lang="tr")
    RawText.train(path / "text", "en", "tr", [("come", "gel")])
    Polarity(Negators(["not"], [], []), Negators(["gelme"], [], []), []).save(
        path / "polarity.json"
    )
    WORD_FORMS.learn(path, Training(lambda: pairs, Resources(), 1))
    weigh(path)
    with Model(path) as opened:
        found = opened.project.search("come", 10)
    assert {one.words for one in found.hypotheses} == {("gel",), ("gelir",)}
