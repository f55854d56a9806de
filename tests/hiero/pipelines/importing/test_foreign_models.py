"""Imported models. Each expected value follows from how the original toolkit scores."""

import gzip
import math
import random
from math import log

import pytest
from commands import call_hiero
from projects import succeed

from hiero import Model
from hiero.errors import InputError
from hiero.pipelines.importing.pipeline import ImportJob, RuleFiles, import_model
from hiero.resources import Resources

ARPA = """\\data\\
ngram 1=7
ngram 2=1

\\1-grams:
-3\t<unk>
-99\t<s>\t0
-1\t</s>
-1\tblack\t0
-1\tcat\t0
-1\tjean\t0
-0.5\t&apos;s\t0

\\2-grams:
-0.1\tblack cat

\\end\\
"""
PHRASE_INI = """\
[distortion-limit]
6
[feature]
UnknownWordPenalty
WordPenalty
PhrasePenalty
Distortion
PhraseDictionaryMemory name=TM num-features=1 path=table
LexicalReordering name=LR type=msd-bidirectional-fe path=turns
KENLM name=LM0 path=lm.arpa
[weight]
WordPenalty0= -1
PhrasePenalty0= 0.2
Distortion0= 0.1
TM= 1
LR= 0.1 0.1 0.1 0.1 0.1 0.1
LM0= 1
"""
CHART_INI = """\
[search-algorithm]
3
[mapping]
0 T 0
1 T 1
[max-chart-span]
3
1000
[feature]
UnknownWordPenalty
WordPenalty
PhrasePenalty
PhraseDictionaryMemory name=TM num-features=1 path=table
PhraseDictionaryMemory name=Glue num-features=1 path=glue
KENLM name=LM0 path=lm.arpa
[weight]
WordPenalty0= -1
PhrasePenalty0= 0.2
TM= 1
TM_rare= -0.5
Glue= -1
LM0= 1
"""
MOSES_RULES = """\
jean [X] ||| jean [X] ||| 1 ||| 0-0
[X][X] de [X][X] [X] ||| [X][X] &apos;s [X][X] [X] ||| 0.5 ||| 2-0 0-2 1-1 ||| 1 1 1 ||| rare 2
chat [X] ||| cat [X] ||| 0.8 ||| 0-0
"""
MOSES_GLUE = """\
<s> [X] ||| <s> [S] ||| 1 ||| 0-0 ||| 0
[X][S] </s> [X] ||| [X][S] </s> [S] ||| 1 ||| 0-0 1-1 ||| 0
[X][S] [X][X] [X] ||| [X][S] [X][X] [S] ||| 2.718 ||| 0-0 1-1 ||| 0
"""
CDEC_RULES = """\
[X] ||| chat ||| cat ||| 0.25 Rare=1
[X] ||| [X,1] noir ||| black [1] ||| 0.5
"""


@pytest.fixture
def files(tmp_path):
    def write(**texts):
        for name, text in {"lm.arpa": ARPA, **texts}.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path

    return write


def import_ini(folder):
    import_model(folder / "model", ImportJob(folder / "ini"), Resources())
    return Model(folder / "model")


def import_rules(folder, format_name, lm=True):
    source = RuleFiles(folder / "table", format_name, folder / "weights")
    job = ImportJob(source, folder / "lm.arpa" if lm else None)
    return import_model(folder / "model", job, Resources())


def assert_translates(model, source, target, **features):
    translation = model.translate(source)
    assert translation.text == target
    assert {name: value for name, value in translation.features.items() if value} == (
        pytest.approx(features, abs=1e-5)
    )


def test_a_moses_phrase_model(files):
    folder = files(
        ini=PHRASE_INI,
        turns="chat ||| cat ||| 0.1 0.2 0.7 0.3 0.3 0.4\n"
        "noir ||| black ||| 0.5 0.1 0.4 0.2 0.6 0.2\n",
    )
    table = "noir ||| black ||| 0.1\nchat ||| cat ||| 0.8\nnoir ||| black ||| 0.5\n"
    (folder / "table.gz").write_bytes(gzip.compress(table.encode()))
    with import_ini(folder) as model:
        assert_translates(
            *(model, "chat noir oui", "black cat oui"),
            TM=log(0.8 * 0.5),
            LM0=-5.1 * log(10),
            WordPenalty0=-3,
            PhrasePenalty0=3,
            UnknownWordPenalty0=-100,
            Distortion0=-4,
            LR_1=log(0.2),
            LR_2=log(0.4),
            LR_4=log(0.6),
            LR_5=log(0.4),
        )


def test_a_moses_hierarchical_model_with_an_escaped_language_model(files):
    folder = files(ini=CHART_INI, table=MOSES_RULES, glue=MOSES_GLUE)
    with import_ini(folder) as model:
        assert_translates(
            *(model, "chat de jean chat", "jean 's cat cat"),
            TM=log(0.5 * 0.8 * 0.8),
            TM_rare=2,
            Glue=2 * log(2.718),
            LM0=-4.5 * log(10),
            WordPenalty0=-6,
            PhrasePenalty0=8,
        )
    with Model(folder / "model") as opened:
        assert opened.base.settings.reordering_limit == 3


def test_shuffled_tables_are_joined_by_source_side(files):
    rng = random.Random(5)
    words = [f"w{number}" for number in range(300)] + ["long" * 20_000]
    table = [
        f"{word} ||| {target} ||| {p}\n" for word in words for target in "ab" for p in (0.5, 1)
    ]
    turns = [f"{word} ||| {1 / len(word)} 1\n" for word in words[1:]]
    ini = PHRASE_INI.replace("msd-bidirectional-fe", "monotonicity-f").replace(" 0.1" * 6, " 1 1")
    texts = ["".join(rng.sample(lines, len(lines))) for lines in (table, turns)]
    folder = files(ini=ini, table=texts[0], turns=texts[1])
    import_ini(folder).close()
    with Model(folder / "model") as opened:
        rules = list(opened.base.rules())
    assert len(rules) == 2 * len(words)
    for scored in rules:
        (word,) = scored.rule.source
        assert scored.features == {"TM": 0}
        assert scored.orientations[:1] == pytest.approx(() if word == "w0" else (-log(len(word)),))


def test_a_bad_reordering_line_is_named(files):
    folder = files(ini=PHRASE_INI, table="a ||| b ||| 1\n", turns="\na ||| b ||| 1 1\n")
    with pytest.raises(InputError, match="turns:2: there are 2 scores, not 6"):
        import_ini(folder)


def test_a_cdec_model(files):
    weights = "PhraseModel_0 -1\nRare=-1\nGlue -1\nPassThrough -9\nWordPenalty 1\nLanguageModel 1\n"
    folder = files(table=CDEC_RULES, weights=weights + "LanguageModel_OOV -1\nElsewhere 1\n")
    assert "Elsewhere" in import_rules(folder, "cdec").notes[0]
    with Model(folder / "model") as model:
        assert_translates(
            *(model, "chat noir oui", "black cat oui"),
            PhraseModel_0=0.75,
            Rare=1,
            Glue=1,
            PassThrough=1,
            WordPenalty=-3 * math.log10(math.e),
            LanguageModel=-5.1,
            LanguageModel_OOV=1,
        )


def test_a_joshua_model(files):
    weights = "tm_pt_0 1\nRare 1\ntm_glue_0 -1\nOOVPenalty 1\nWordPenalty 1\nlm_0 1\n"
    folder = files(table=CDEC_RULES.replace("[1]", "[X,1]"), weights=weights)
    import_rules(folder, "joshua")
    with Model(folder / "model") as model:
        assert_translates(
            *(model, "chat noir oui", "black cat oui"),
            tm_pt_0=-0.75,
            Rare=1,
            tm_glue_0=2,
            OOVPenalty=-100,
            WordPenalty=-5 * math.log10(math.e),
            lm_0=-5.1,
        )


@pytest.mark.parametrize(
    "settings",
    [
        "tm = thrax pt 7 table\ntm = thrax glue -1 none\nlm = kenlm 3 false false 100 lm.arpa\n",
        "tm = thrax -owner pt -maxspan 7 -path table\nfeature-function = OOVPenalty\ntop_n = 1\n"
        "feature_function = LanguageModel -lm_order 3 -lm_file lm.arpa\n",
    ],
)
def test_a_joshua_configuration(files, settings):
    weights = "tm_pt_0 1\nRare 1\ntm_glue_0 -1\nOOVPenalty 1\nWordPenalty 1\nlm_0 1\n"
    folder = files(table=CDEC_RULES.replace("[1]", "[X,1]"), weights=weights)
    import_rules(folder, "joshua")
    (config := folder / "joshua.config").write_text(settings + weights)
    succeed("import", folder / "other", "--joshua-config", config)
    with Model(folder / "model") as model, Model(folder / "other") as other:
        assert other.translate("chat noir oui") == model.translate("chat noir oui")
        assert other.base.settings.reordering_limit == 7
    for line in ("feature-function = SourcePath", "tm = packed pt 7 table", "lm = kenlm none"):
        config.write_text(f"# A comment\n{line}\n{settings}{weights}")
        done = call_hiero("import", folder / "third", "--joshua-config", config)
        assert (done.returncode, "joshua.config:2: " in done.stderr) == (1, True)


def test_a_moses_table_with_a_weights_file_and_no_language_model(files):
    table = "chat ||| cat ||| 0.5 0.1\nchat ||| tom ||| 0.1 0.5\n"
    folder = files(table=table, weights="TranslationModel0= 0.1 1\n")
    assert import_rules(folder, "moses", lm=False).grammar == "phrase"
    with Model(folder / "model") as model:
        assert_translates(
            model, "chat", "tom", TranslationModel0_0=log(0.1), TranslationModel0_1=log(0.5)
        )


def test_rules_that_nothing_would_score_are_refused(files):
    folder = files(table="[X] ||| a ||| b\n", weights="A 1\n")
    with pytest.raises(InputError, match="table: the rules have no features"):
        import_rules(folder, "cdec", lm=False)


@pytest.mark.parametrize(
    ("rule", "weight", "cause"),
    [
        ("[NP] ||| a ||| b ||| 1", "", r"table:3: label \[NP\]"),
        ("[N\0P] ||| a ||| b ||| 1", "", r"table:3: label \[N\0P\] is not"),
        ("[X] ||| a [NP,1] ||| [1] ||| 1", "", r"table:3: label \[NP\]"),
        ("[X] ||| a [X,1] [X,2] ||| [1] [2] ||| 1", "", "table:3: adjacent gaps"),
        ("[X] ||| [X,1] [X,2] ||| [2] [1] ||| 1", "", "table:3: rules without a source word"),
        ("[S] ||| [X,1] ||| [1] ||| 1", "", "the glue rules must be"),
        (f"[X] ||| a ||| {'b ' * 99}||| 1", "", "table:3: a side of the rule has over"),
        ("[X] ||| a ||| b ||| A=x", "", "table:3: 'x' is not a number"),
        ("", "Arity_1 0.5", "the weights have Arity_1"),
    ],
)
def test_a_refused_grammar_leaves_no_model(files, rule, weight, cause):
    folder = files(table=CDEC_RULES + rule, weights=f"PhraseModel_0 -1\n{weight}")
    with pytest.raises(InputError, match=cause):
        import_rules(folder, "cdec", lm=False)
    assert {path.name for path in folder.iterdir()} == {"table", "weights", "lm.arpa"}


def test_cdecs_own_test_gives_its_translation_and_score(data_dir, tmp_path):
    home = data_dir / "cdec-australia"
    source = RuleFiles(home / "australia.scfg.gz", "cdec", home / "weights")
    assert import_model(tmp_path / "model", ImportJob(source), Resources()).rules == 33_737
    with Model(tmp_path / "model") as model:
        translation = model.translate((home / "input.txt").read_text(encoding="utf-8").strip())
    assert translation.score == pytest.approx(-12.7893, abs=1e-4)
    assert translation.text == (
        "australia is have diplomatic relations with north korea one of the few countries ."
    )
