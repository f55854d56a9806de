import polib
import pytest
from click.testing import CliRunner
from synthetic import negating

from hiero import Model
from hiero.tools.benchmarks.quality.judging import Judge
from hiero.tools.benchmarks.quality.projects import projects
from hiero.translation.results import Translation, TranslationWarning


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    return negating.trained(tmp_path_factory.mktemp("base"))


def write_catalogue(path, pairs):
    catalogue = polib.POFile()
    catalogue.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Language": "de"}
    catalogue.extend(polib.POEntry(msgid=source, msgstr=target) for source, target in pairs)
    catalogue.save(str(path))


def test_each_way_is_scored_on_a_copy_and_the_worst_output_is_shown(base, tmp_path):
    states = negating.STATES.items()
    pairs = [(f"the queue is {state}", f"die Schlange ist {word}") for state, word in states]
    write_catalogue(tmp_path / "train.po", pairs[1:])
    write_catalogue(tmp_path / "test.po", [pairs[0], ("the zebra is open", "das Tier ist offen")])
    before = (base / "grammar.sqlite").read_bytes()
    done = CliRunner().invoke(projects, [str(base), str(tmp_path), "--worst", "1"])
    assert done.exit_code == 0, done.output
    for row in ("| Project, untuned |", "| The base alone |", "| 0.0 | 100% |"):
        assert row in done.output
    assert "| unknown | 100% of 1 | 50% of 2 |" in done.output
    assert "the zebra is open\ndas Tier ist offen\ndie zebra ist offen\n" in done.output
    assert (base / "grammar.sqlite").read_bytes() == before


@pytest.mark.parametrize(
    ("source", "reference", "output", "is_turned", "is_padded"),
    [
        ("not open", "nicht offen", "offen", True, False),
        ("open", "offen", "nicht offen", True, False),
        ("not valid", "ungültig", "nicht gültig", False, False),
        ("it failed", "fehlgeschlagen", "konnte nicht", False, False),
        ("open", "offen", "offen die Liste die Seite", False, True),
    ],
)
def test_the_judge_counts_faults_that_the_reference_confirms(
    base, source, reference, output, is_turned, is_padded
):
    with Model(base) as model:
        found = Judge(model.base).outcome(source, reference, Translation(output, 0, {}))
    assert (found.is_turned, found.is_padded) == (is_turned, is_padded)


def test_a_warning_is_right_if_the_reference_lacks_its_word(base):
    warning = TranslationWarning("doubtful", None, (0, 9))
    given = Translation("die Liste ist leer", 0, {}, warnings=(warning,))
    with Model(base) as model:
        found = Judge(model.base).outcome("the page is open", "die Seite ist offen", given)
    assert found.warned["doubtful"] == ({(0, 3), (4, 9)}, {(4, 9), (14, 18)})
