import math

import pytest

from hiero.errors import InputError
from hiero.interop.moses_ini import read_moses_ini
from hiero.interop.weights import parse_weights

CURRENT = """\
# A comment.
[input-factors]
0
[mapping]
0 T 0
[distortion-limit]
6
[feature]
UnknownWordPenalty
WordPenalty
Distortion
PhraseDictionaryMemory name=TranslationModel0 num-features=2 path=table table-limit=5
LexicalReordering num-features=3 type=msd-fe input-factor=0 output-factor=0 path=turns
KENLM name=LM0 factor=0 path=lm order=3
[weight]
WordPenalty0= -1
TranslationModel0= 0.1 0.2  # Tuned.
Distortion0= 0.3
LexicalReordering0= 0.4 0.5 0.6
LM0= 0.7
"""
OLDER = """\
[mapping]
T 0
[ttable-file]
0 0 0 2 table
[ttable-limit]
5
[lmodel-file]
8 0 3 lm
[distortion-file]
0-0 msd-fe 3 turns
[weight-d]
0.3
0.4
0.5
0.6
[weight-l]
0.7
[weight-t]
0.1
0.2
[weight-w]
-1
[distortion-limit]
6
"""


@pytest.fixture
def read(tmp_path):
    for name in ("table.gz", "turns", "lm", "compact.minphr"):
        (tmp_path / name).touch()

    def read(text):
        (tmp_path / "moses.ini").write_text(text, encoding="utf-8")
        return read_moses_ini(tmp_path / "moses.ini")

    return read


def test_the_current_form_is_read(read, tmp_path):
    recipe = read(CURRENT)
    (table,) = recipe.tables
    assert (table.path, table.table_limit, table.reordering_limit) == (tmp_path / "table.gz", 5, 6)
    assert table.format.scores == ("TranslationModel0_0", "TranslationModel0_1")
    assert recipe.weights["UnknownWordPenalty0"] == 1
    assert recipe.weights["LexicalReordering0_2"] == 0.6
    assert ("previous_left", "LexicalReordering0_2", 1) in recipe.aliases
    assert (recipe.lm, recipe.reordering.path) == (tmp_path / "lm", tmp_path / "turns")


def test_the_older_form_says_the_same(read):
    older, current = read(OLDER), read(CURRENT)
    assert older.tables == current.tables
    assert older.weights == current.weights
    assert older.reordering == current.reordering
    assert set(older.aliases) == set(current.aliases)


def test_the_older_chart_form_has_its_weights_converted(read):
    recipe = read(
        "[search-algorithm]\n3\n[max-chart-span]\n12\n[ttable-file]\n6 0 0 1 table\n"
        "[lmodel-file]\n8 0 3 lm\n[weight-t]\n1\n[weight-l]\n0.5\n[weight-w]\n-1\n"
    )
    assert recipe.hierarchical
    assert recipe.tables[0].reordering_limit == 12
    assert recipe.weights["LM0"] == pytest.approx(0.5 / math.log(10))
    assert recipe.weights["WordPenalty0"] == pytest.approx(-0.434294482)


def test_search_effort_is_noted(read):
    assert "[stack]" in read(CURRENT + "[stack]\n100\n[drop-unknown]\n0\n").notes[0]


@pytest.mark.parametrize(
    ("text", "old", "new", "cause"),
    [
        (CURRENT, "Distortion\n", "OpSequenceModel\n", "ini:11: OpSequenceModel is not"),
        (CURRENT, "PhraseDictionaryMemory", "ProbingPT", "ProbingPT is a binarised"),
        (CURRENT, "path=table", "path=compact", "compact is binarised"),
        (CURRENT, "path=table", "path=lost", "no file lost"),
        (CURRENT, "path=table", "", "needs path="),
        (CURRENT, "output-factor=0", "output-factor=0,1", "factors are not"),
        (CURRENT, "[input-factors]\n0", "[input-factors]\n0\n1", "factors are not"),
        (CURRENT, "0 T 0", "0 T 0\n0 G 0", "generation"),
        (CURRENT, "0 T 0", "0 T 1", "table 1"),
        (CURRENT, "msd-fe", "hier-msd-fe", "'hier'"),
        (CURRENT, "order=3", "order=3 dub=5", "option dub"),
        (CURRENT, "Distortion\n", "KENLM path=lm\n", "LM0 is a second KENLM"),
        (CURRENT, "0.1 0.2", "0.1 0.2 0.3", "TranslationModel0 needs 2 weights"),
        (CURRENT, "LM0= 0.7", "", "LM0 needs one weight"),
        (CURRENT, "LM0= 0.7", "LM0= high", "ini:20: 'high' is not a number"),
        (CURRENT, "[weight]", "[drop-unknown]\n[weight]", r"\[drop-unknown\] is not supported"),
        (CURRENT, "[weight]", "[inputtype]\n2\n[weight]", "lattices"),
        (CURRENT, "# A comment.", "text", "ini:1: expected a section"),
        (OLDER, "0 0 0 2 table", "1 0 0 2 table", "PhraseDictionaryBinary is a binarised"),
        (OLDER, "0 0 0 2 table", "0 0 0,1 2 table", "factors are not"),
        (OLDER, "8 0 3 lm", "5 0 3 lm", "RandLM"),
        (OLDER, "0.2\n", "", r"\[weight-t\] has 1 weights for 2"),
        (OLDER, "[weight-w]", "[generation-file]\n0 1 2 g\n[weight-w]", "generation-file"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(read, text, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(text.replace(old, new))


def test_weights_are_read_in_each_toolkits_spelling(tmp_path):
    lines = enumerate(["A -1", "B=2", "C = 3", "D= 4 5", "E=\t6e-1"])
    assert parse_weights(lines, tmp_path) == {"A": -1, "B": 2, "C": 3, "D_0": 4, "D_1": 5, "E": 0.6}


@pytest.mark.parametrize("line", ["B", "B=", "=1", "A 2", "B inf"])
def test_a_bad_weight_is_refused_with_its_line(tmp_path, line):
    with pytest.raises(InputError, match=":2: "):
        parse_weights([(1, "A 1"), (2, line)], tmp_path)
