import json

import pytest
from synthetic.raw_texts import PAIRS, conventions, rewritten

from hiero.corpus.lines import read_lines
from hiero.errors import InputError, ModelError
from hiero.text.raw import RawText


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    return conventions(tmp_path_factory.mktemp("text"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("The cat. Ana sees. The dog?", "the cat . Ana sees . the dog ?"),
        ("THE CAT SEES ANA", "the cat sees Ana"),
        ("Zoe sees The Dog", "Zoe sees the dog"),
    ],
)
def test_source_words_lose_positional_capitals(raw, line, words):
    assert " ".join(raw.tokenizer.source_words(line)) == words


def test_target_words_keep_capitals_that_would_not_come_back(raw):
    words = raw.tokenizer.target_words("Die Katze Sieht. Ana sieht.")
    assert " ".join(words) == "die Katze Sieht . Ana sieht ."


@pytest.mark.parametrize(
    ("source", "target", "fixed_links"),
    [
        ("3 of 12 in {a}", "{a}: IP-Netz 12, 3", ((0, 5), (2, 3), (4, 0))),
        ("%s to %s: %5d", "%3$5d %2$s an %1$s", ((0, 3), (2, 1), (4, 0))),
        ("%s %s 2", "%s %s 3", ((0, 0), (1, 1))),
    ],
)
def test_atoms_are_linked_to_their_copies(raw, source, target, fixed_links):
    assert raw.tokenizer.pair(source, target) == (
        raw.tokenizer.source_words(source),
        raw.tokenizer.target_words(target),
        fixed_links,
    )


def test_stored_words_are_shown_as_text(raw):
    source, target, _ = raw.tokenizer.pair(
        'The cat sees "%s" (3).', "Die BRIN-Katze sieht „%s“-Hunde."
    )
    assert raw.prose(source, target) == (
        'The cat sees "⟨text⟩" (⟨number⟩).',
        "Die BRIN-Katze sieht „⟨text⟩“-Hunde.",
    )


def test_a_term_keeps_its_atoms_and_its_spelling(raw):
    assert raw.tokenizer.term_words("Cat's 2", "C++ (Neu)") == (
        ("Cat", "'s", "2"),
        ("C++", "(Neu)"),
    )


def test_conventions_without_a_number_are_read_by_tokenizer_1(tmp_path):
    conventions(tmp_path)
    for side in ("source", "target"):
        found = json.loads((tmp_path / f"{side}.json").read_text())
        old = {key: found[key] for key in ("abbreviations", "capitals", "spaces")}
        (tmp_path / f"{side}.json").write_text(json.dumps(old))
    raw = RawText(tmp_path, "en", "de")
    words = raw.tokenizer.source_words('The user’s <a b="c">3-%s</a> --a=b. The &Open')
    assert " ".join(words) == 'the user ’s <a␣b="c"> 3 - %s </a> --a = b . the & open'
    assert raw.tokenizer.target_words("DIE KATZE (%s)") == ("die", "Katze", "(", "%s", ")")


def test_longest_line_is_handled(raw):
    line = "a." * (1 << 15) + "b " + "%s" * (1 << 13) + " http://" + "." * (1 << 15)
    assert rewritten(raw, line) == line


def test_language_must_be_a_code(tmp_path):
    with pytest.raises(InputError, match="'Spanish' is not a language code"):
        RawText.train(tmp_path, "Spanish", "en", PAIRS)


def test_damaged_or_newer_files_are_named(tmp_path):
    conventions(tmp_path)
    (tmp_path / "source-case.txt").unlink()
    with pytest.raises(ModelError, match=r"source-case\.txt: No such file"):
        RawText(tmp_path, "en", "de")
    for content, cause in (("[]", "is damaged"), ('{"version": 99}', "was made by a newer hiero")):
        (tmp_path / "target.json").write_text(content)
        with pytest.raises(ModelError, match=rf"target\.json: {cause}"):
            RawText(tmp_path, "en", "de")


def test_real_prose_survives_reading_and_writing(tmp_path, data_dir):
    known, unseen = (list(read_lines(data_dir / f"bible/{name}.en")) for name in ("dev", "test"))
    raw = RawText.train(tmp_path, "en", "en", zip(known, known, strict=True))
    assert sum(rewritten(raw, line) == line for line in unseen) >= 0.95 * len(unseen)
