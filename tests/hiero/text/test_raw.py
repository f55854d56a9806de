import random

import pytest

from hiero.corpus.lines import read_lines
from hiero.errors import InputError, ModelError
from hiero.text.raw import RawText

PAIRS = [
    ("El gato ve a Ana y el perro.", "The cat sees Ana and the dog."),
    ("Ana dijo: ven con el iPad.", "Ana said, “Come with the iPad, come now.”"),
] * 5


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    return RawText.train(tmp_path_factory.mktemp("text"), "es", "en", PAIRS)


def joined(raw, source, *translations):
    return raw.split(source).join([words.split(" ") for words in translations])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("El gato. Ana ve. ¿El perro?", "el gato . Ana ve . ¿ el perro ?"),
        ("EL GATO VE A ANA", "el gato ve a Ana"),
        ("Zoe ve El Perro", "Zoe ve el perro"),
    ],
)
def test_source_words_lose_positional_capitals(raw, line, words):
    assert " ".join(raw.source_words(line)) == words


def test_target_words_keep_capitals_that_would_not_come_back(raw):
    words = raw.target_words("The Dog said, “Come.” Ana sees.")
    assert " ".join(words) == "the Dog said , “ come . ” Ana sees ."


def test_terms_are_cased_as_inside_a_sentence(raw):
    assert raw.term_words("Gato negro", "Black Cat") == (("gato", "negro"), ("Black", "Cat"))


@pytest.mark.parametrize(
    ("source", "words", "text"),
    [
        ("El gato.", "the cat 's dog ( sic ) , 5 % .", "The cat's dog (sic), 5%."),
        ("el gato", "the cat", "the cat"),
        ("EL GATO %s", "the cat %s", "THE CAT %s"),
        ("El iPad", "iPad one . it works", "iPad one. It works"),
        ("Dijo", "he said , “ come . ”", "He said, “Come.”"),
        ("Dijo", "say \" a \" or ' b ' now", "Say \"a\" or 'b' now"),
        ("Los", "the cats ' food", "The cats' food"),
        ("En %s:%d", "at %s : %d", "At %s:%d"),
        ("El <b>gato</b> ve", "the <b> cat </b> sees", "The <b>cat</b> sees"),
        ("El <b>gato</b> ve", "the </b> cat <b> sees", "The <b>cat</b> sees"),
        ("El 黒猫 ve", "the 黒 猫 sees", "The 黒猫 sees"),
        ("黒猫", "the 黒 猫 sees", "The 黒猫 sees"),
        ("De %s a %d", "to %d from %s", "To %s from %d"),
        ("De {:s} a {}", "to {} from {:s}", "To {:s} from {}"),
        ("De %1$s a %2$d", "to %2$d from %1$s", "To %2$d from %1$s"),
        ("De %(a)s a {b} %s", "to %s {b} from %(a)s", "To %s {b} from %(a)s"),
        ("No %d", "cannot %s %d", "Cannot %d"),
        ("猫とNHKとBBC", "cats and NHK", "Cats and NHK"),
    ],
)
def test_joining(raw, source, words, text):
    assert joined(raw, source, words) == text


def test_a_source_that_is_always_lower_cased_gets_a_cased_translation(tmp_path):
    raw = RawText.train(tmp_path, "es", "en", [("el gato ve", "The cat sees.")] * 5)
    assert joined(raw, "el gato", "the cat .") == "The cat."


def test_sentences_are_joined_with_quotes_across_them(raw):
    assert joined(raw, '"Ven. Ya."', '" come .', 'now . "') == '"Come. Now."'


def test_verbatim_positions(raw):
    split = raw.split("Ve 3 gatos. Escribe a a@example.org o {name}.")
    assert split.verbatim == [{1}, {2, 4}]


@pytest.mark.parametrize(
    "line",
    [
        "",
        "l'eau & <b> | &amp;",
        "[] [X,1] X__1 ||| <s> (((",
        '{"op":"stats"}',
        "Zoe pagó $5, 3,50 € (véase www.example.org/a). ¿Y C++?",
    ],
)
def test_untranslated_text_comes_back_as_it_was(raw, line):
    split = raw.split(line)
    assert split.join(split.sentences) == line


def test_no_character_is_lost_from_any_line(raw):
    rng = random.Random(1)
    pieces = [*"ab1 .,!'\"-_/%{}<>=@:猫。␣", "www.", "%s", "<a b=", " Z"]
    for _ in range(2000):
        line = "".join(rng.choices(pieces, k=12))
        split = raw.split(line)
        text = split.join(split.sentences)
        assert text.replace(" ", "").lower() == line.replace(" ", "").lower()


def test_spacing_is_learned_from_the_target_text(tmp_path):
    pairs = [("a", "Il dit\u00a0: „oui“ à l’eau !")] * 3
    raw = RawText.train(tmp_path, "en", "fr-CA", pairs)
    assert joined(raw, "A", "voilà : „ non “ de l’ air !") == "Voilà\u00a0: „non“ de l’air !"


def test_unspaced_target(tmp_path):
    raw = RawText.train(tmp_path, "en", "zh", [])
    assert (
        joined(raw, "Hi. Cats.", "你 好 。", "3 只 猫 ， New York 。") == "你好。3只猫，New York。"
    )


def test_longest_line_is_handled(raw):
    line = "a." * (1 << 18) + "b " + "%s" * (1 << 17) + " http://" + "." * (1 << 17)
    split = raw.split(line)
    assert split.join(split.sentences) == line


def test_language_must_be_a_code(tmp_path):
    with pytest.raises(InputError, match="'Spanish' is not a language code"):
        RawText.train(tmp_path, "Spanish", "en", PAIRS)


def test_damaged_files_are_named(tmp_path):
    RawText.train(tmp_path, "es", "en", PAIRS)
    (tmp_path / "target.json").write_text("[]")
    with pytest.raises(ModelError, match=r"target\.json: is damaged"):
        RawText(tmp_path, "es", "en")
    (tmp_path / "source-case.txt").unlink()
    with pytest.raises(ModelError, match=r"source-case\.txt: No such file"):
        RawText(tmp_path, "es", "en")


def test_real_prose_survives_tokenising_and_joining(tmp_path, data_dir):
    known, unseen = (list(read_lines(data_dir / f"bible/{name}.en")) for name in ("dev", "test"))
    raw = RawText.train(tmp_path, "en", "en", zip(known, known, strict=True))
    splits = map(raw.split, unseen)
    same = sum(s.join(s.sentences) == line for s, line in zip(splits, unseen, strict=True))
    assert same >= 0.9 * len(unseen)
