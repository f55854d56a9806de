"""What hiero 0.1 learned from a file can be taken out with that file."""

import pytest
from bitexts import as_tmx, as_xliff

from hiero import Model
from hiero.corpus.inputs import CorpusFiles, TextPair
from hiero.errors import UnknownPairError
from hiero.model.updating import add_pairs
from hiero.pipelines.updating.removing import remove_files
from hiero.resources import ignore_progress

GUESS = as_xliff([("uno", "one")]).replace("<target>", '<target state="needs-review-translation">')
PLURAL = (
    'msgid ""\nmsgstr "Plural-Forms: nplurals=3; plural=n<2 ? n : 2;"\n'
    'msgid "uno"\nmsgid_plural "dos"\nmsgstr[0] "none"\nmsgstr[1] "one"\nmsgstr[2] "two"\n'
)


def remove(model, path, text, as_formerly=False):
    path.write_text(text, encoding="utf-8")
    files = CorpusFiles(corpora=(path,))
    return remove_files(model.project, files, as_formerly, ignore_progress, lambda _: None).pairs


@pytest.mark.parametrize(
    ("text", "learned", "as_formerly"),
    [
        (PLURAL, [("uno", "none"), ("dos", "one")], False),
        ('msgid "a\\303\\261o"\nmsgstr "a\\tyear"\n', [("a\\303\\261o", "a year")], False),
        (as_tmx([("un@año", "a year")]).replace("@", "<ph>\\t</ph>"), [("unaño", "a year")], False),
        (GUESS, [("uno", "one")], True),
    ],
)
def test_a_former_reading_is_removed(model_path, tmp_path, text, learned, as_formerly):
    with Model(model_path) as model:
        before = model.stats()["rules"]
        add_pairs(model.project, [TextPair(source, (target,)) for source, target in learned])
        assert remove(model, tmp_path / "a", text, as_formerly) == len(learned)
        assert model.stats()["rules"] == before
        with pytest.raises(UnknownPairError, match="not in the model"):
            remove(model, tmp_path / "a", text, as_formerly)


def test_a_file_that_only_the_former_reading_accepts_is_removed(model_path, tmp_path):
    with Model(model_path) as model:
        add_pairs(model.project, [TextPair("es", ("it\\'s",))])
        assert remove(model, tmp_path / "a", 'msgid "es"\nmsgstr "it\\\'s"\n') == 1


def test_a_guess_does_not_take_out_an_equal_pair(model_path, tmp_path):
    with Model(model_path) as model:
        add_pairs(model.project, [TextPair("uno", ("one",))])
        assert remove(model, tmp_path / "a", GUESS) == 0
