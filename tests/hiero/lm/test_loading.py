import gzip
import lzma
import math
import random

import kenlm
import pytest
from language_models import backoff_score, format_arpa, kneser_ney, random_text, walk

from hiero.errors import InputError, ModelError
from hiero.lm.estimating.estimation import estimate
from hiero.lm.loading import install, load
from hiero.resources import Resources

ARPA = """\\data\\
ngram 1=4
ngram 2=2

\\1-grams:
-99\t<s>\t-0.5
-1\t</s>
-0.75\tcafé\t-0.25
-2\t<unk>

\\2-grams:
-0.125\t<s> café
-0.375\tcafé </s>

\\end\\
"""


@pytest.fixture
def installed(tmp_path):
    def run(content, name="given.arpa", memory=1 << 30):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        install(tmp_path / name, tmp_path / "lm.bin", Resources(memory=memory))
        return load(tmp_path / "lm.bin")

    return run


@pytest.fixture
def binary(tmp_path):
    estimate(random_text(0, 50), 3, tmp_path / "made.bin", Resources())
    return (tmp_path / "made.bin").read_bytes()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("plain", ARPA),
        ("crlf", ARPA.replace("\n", "\r\n")),
        ("bom", "\ufeff" + ARPA),
        ("remarks", "\nMade from a menu.\n\n" + ARPA),
        ("spaces", ARPA.replace("\t", "  ").replace("=", "=   ")),
        ("no-final-newline", ARPA.rstrip()),
        ("decomposed", ARPA.replace("é", "e\u0301")),
        ("capital-unknown", ARPA.replace("<unk>", "<UNK>")),
        ("infinity", ARPA.replace("-99", "-inf")),
        ("repeat", ARPA.replace("2=2", "2=3").replace("café </s>", "café </s>\n-9\t<s> café")),
        ("stray-byte", ARPA.replace("1=4", "1=5").encode().replace(b"-2\t", b"-3\t\xff\n-2\t")),
        ("lm.gz", gzip.compress(ARPA.encode(), mtime=0)),
        ("lm.xz", lzma.compress(ARPA.encode())),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_reads_arpa_files_as_people_have_them(installed, name, content):
    model = installed(content, name)
    scores = [score for score, *_ in walk(model, ["café", "café", "tea", "café"])]
    assert scores == [-0.125, -1, -2.25, -0.75, -0.375]


def test_a_missing_unknown_word_scores_as_in_kenlm(installed):
    model = installed(ARPA.replace("-2\t<unk>\n", "").replace("1=4", "1=3"))
    assert walk(model, ["tea"])[0][:3] == (-100.5, 1, True)


@pytest.mark.parametrize("memory", [1, 1 << 30])
def test_converting_our_arpa_gives_our_binary(installed, memory, tmp_path):
    for name in ("made.arpa", "made.bin"):
        estimate(random_text(0, 800), 5, tmp_path / name, Resources())
    installed((tmp_path / "made.arpa").read_bytes(), memory=memory)
    assert (tmp_path / "lm.bin").read_bytes() == (tmp_path / "made.bin").read_bytes()


@pytest.mark.parametrize("seed", range(8))
def test_fills_in_pruned_suffixes_and_contexts(installed, seed):
    rng, order, text = random.Random(seed), 3 + seed % 4, random_text(seed, 10 + 90 * seed)
    table = {
        ngram: (prob, rng.choice([0, backoff]))
        for ngram, (prob, backoff) in kneser_ney(text, order).items()
        if len(ngram) == 1 or rng.random() < 0.6
    }
    model = installed(format_arpa(table, order), memory=1)
    for sentence in text:
        words = ("<s>", *sentence, "</s>")
        expected = [backoff_score(table, words[:end]) for end in range(2, len(words) + 1)]
        assert [score for score, *_ in walk(model, sentence)] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("start", ["iARPA\n\n", "\ufeff\r\niARPA\r\n", "# Our model\niARPA\n"])
def test_iarpa_gets_the_share_of_the_shorter_context(installed, start):
    rng, text = random.Random(0), random_text(0, 200)
    table = {g: row for g, row in kneser_ney(text, 4).items() if len(g) == 1 or rng.random() < 0.8}
    own_shares = {g: (prob - (len(g) > 1), backoff) for g, (prob, backoff) in table.items()}
    for ngram in sorted((g for g in table if len(g) > 1), key=len):
        share, backoff = own_shares[ngram]
        backed_off = table.get(ngram[:-1], (0, 0))[1] + backoff_score(table, ngram[1:])
        table[ngram] = math.log10(10**share + 10**backed_off), backoff
    model = installed(start + format_arpa(own_shares, 4), memory=1)
    for sentence in text:
        words = ("<s>", *sentence, "</s>")
        expected = [backoff_score(table, words[:end]) for end in range(2, len(words) + 1)]
        assert [score for score, *_ in walk(model, sentence)] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("start", "remedy"),
    [
        (b"qARPA 2 256 256\n\n" + ARPA.encode(), "quantize-lm made it from"),
        (b"QblmtI 2 4 2\n\xff\0", "quantize-lm made it from"),
        (b"blmt 2 4 2\n\xff\0", "compile-lm --text=yes"),
        (b"blmtI 2 4 2\n\xff\0", "compile-lm --text=yes"),
        (b"LMINTERPOLATION 2\n0.5 a.lm\n0.5 b.lm\n", "one model of words"),
    ],
    ids=lambda value: value[:6],
)
def test_other_irstlm_forms_are_refused_with_the_remedy(installed, start, remedy):
    with pytest.raises(InputError, match=f"given.arpa:1: .*IRSTLM.*{remedy}"):
        installed(start)


def test_a_pruned_model_has_the_scores_and_states_that_kenlm_gives_it(installed, tmp_path):
    rng, text = random.Random(0), random_text(0, 300)
    table = kneser_ney(text, 4)
    for ngram in sorted((g for g in table if len(g) > 1), key=len):
        if ngram[:-1] not in table or rng.random() < 0.1:
            del table[ngram]
    table = {ngram: (prob, rng.choice([0, backoff])) for ngram, (prob, backoff) in table.items()}
    model = installed(format_arpa(table, 4))
    reference = kenlm.Model(str(tmp_path / "given.arpa"))
    for sentence in text + random_text(1, 100):
        assert walk(model, sentence) == walk(reference, sentence)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\\data\\", "", ": neither a KenLM binary nor an ARPA file"),
        ("ngram 2=2", "ngram 3=2", ":3: expected 'ngram 2=COUNT'"),
        ("ngram 2=2", "", ":5: the model has order 1, but .* orders 2 to 6"),
        ("2=2", "2=2" + "".join(f"\nngram {n}=0" for n in range(3, 8)), ":10: .* order 7, but"),
        ("2=2", "2=1", ":15: found 2 2-grams, but the header says 1"),
        ("2=2", "2=999999999999999", ":15: found 2 2-grams, but the header says 999999999999999"),
        ("-1\t</s>", "-1\tstop", ":11: the 1-grams lack </s>"),
        ("-0.75", "0.75", ":8: the log probability 0.75 is positive"),
        ("-0.75", "-0,75", ":8: '-0,75' is not a usable number"),
        ("-0.25", "nan", ":8: 'nan' is not a usable number"),
        ("-0.25", "1e99", ":8: '1e99' is not a usable number"),
        ("<s> café", "<s> tea", ":12: 'tea' is not among the 1-grams"),
        ("<s> café", "<s>", ":12: expected a probability, 2 words"),
        ("\\2-grams:", "\\3-grams:", r":11: expected \\2-grams:"),
        ("\\end\\\n", "", r":14: expected \\end\\"),
        ("\\end\\\n", "\\end\\\nmore", ":16: text follows"),
    ],
)
def test_names_the_line_and_the_fault(installed, old, new, message, tmp_path):
    with pytest.raises(InputError, match=f"given.arpa{message}"):
        installed(ARPA.replace(old, new))
    assert [path.name for path in tmp_path.iterdir()] == ["given.arpa"]


def test_a_legacy_encoding_is_refused(installed):
    with pytest.raises(InputError, match="such as 'caf\ufffd' are not UTF-8"):
        installed(ARPA.encode("latin-1"))


def test_a_mangled_arpa_file_loads_or_is_refused(installed):
    rng = random.Random(0)
    outcomes = set()
    for _ in range(150):
        content = bytearray(ARPA.encode())
        start = rng.randrange(len(content))
        content[start : start + rng.randrange(4)] = rng.choices(b"\0\t\n -019.e\\\xff", k=2)
        try:
            outcomes.add(installed(bytes(content)).order)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {2, "refused"}


def test_a_binary_is_copied(installed, binary, tmp_path):
    installed(gzip.compress(binary), "given.gz")
    assert (tmp_path / "lm.bin").read_bytes() == binary


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda binary: binary[:2000], "has size 2000"),
        (lambda binary: binary[:60], "cannot load"),
        (lambda binary: binary.replace(b"version 5", b"version 4"), "has version 4"),
        (lambda binary: binary[:88] + b"\x07" + binary[89:], "order 7, but .* orders 2 to 6"),
    ],
)
def test_a_bad_binary_is_refused_in_one_line(installed, binary, damage, message, tmp_path):
    with pytest.raises(InputError, match=f"given.bin: .*{message}") as refusal:
        installed(damage(binary), "given.bin")
    assert "\n" not in str(refusal.value)
    assert not (tmp_path / "lm.bin").exists()
    with pytest.raises(ModelError, match=message):
        load(tmp_path / "given.bin")


def test_only_a_binary_loads(tmp_path):
    with pytest.raises(ModelError, match="No such file"):
        load(tmp_path / "lm.bin")
    (tmp_path / "lm.bin").write_text(ARPA, encoding="utf-8")
    with pytest.raises(ModelError, match="not a KenLM binary"):
        load(tmp_path / "lm.bin")


def test_loading_is_silent_and_maps_the_file(binary, tmp_path, capfd):
    path = tmp_path / "modèle 猫.bin"
    path.write_bytes(binary)
    model = load(path)
    assert capfd.readouterr() == ("", "")
    before = model.score("")
    # Only a mapping, not a copy, sees the file change.
    with path.open("r+b") as file:
        file.write(bytes(len(binary)))
    assert model.score("") != before
