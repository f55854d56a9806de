import json

import pytest

from hiero import InputError
from hiero.corpus.inputs import CorpusFiles
from hiero.documents.reading import read_pairs


def read(path, *records, columns=None):
    lines = (one if isinstance(one, str) else json.dumps(one) for one in records)
    path.write_text("\r\n".join(lines), "utf-8")
    return list(read_pairs(CorpusFiles(corpora=(path,), columns=columns), "es", "en"))


@pytest.mark.parametrize(
    ("record", "columns"),
    [
        ({"target": "the cat", "source": "el\ngato", "id": 3}, None),
        ({"en": "the cat", "es": "el gato", "de": "die Katze"}, None),
        ({"id": "7", "translation": {"en": "the cat", "es": "el gato"}}, None),
        ({"q": "el gato", "a": "the cat"}, ("q", "a")),
    ],
)
@pytest.mark.parametrize("name", ["pairs.jsonl", "pairs"])
def test_the_sides_are_found_by_role_by_language_or_by_name(tmp_path, record, columns, name):
    found = read(tmp_path / name, record, "", record, columns=columns)
    assert [(one.source, one.targets, one.where[-1]) for one in found] == [
        ("el gato", ("the cat",), line) for line in "13"
    ]


def test_a_context_and_a_date_are_kept_and_null_is_no_translation(tmp_path):
    first = {"source": "a", "target": "b", "context": "button", "date": "1970-01-02"}
    found = read(tmp_path / "a.jsonl", {"source": "c", "target": None}, first)[::-1]
    assert [(one.context, one.date, one.targets) for one in found] == [
        ("button", 86400, ("b",)),
        (None, None, ("",)),
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("{", "is not JSON"),
        ("[" * 100_000, "is not JSON"),
        ("[1]", "is not a JSON object"),
        ('{"source": "a"}', "has no field 'target'"),
        ('{"source": "a", "target": 3}', "its field 'target' is not a string"),
        ('{"source": "\\ud800", "target": "b"}', "its field 'source' has a lone surrogate"),
    ],
    ids=range(6),
)
def test_a_bad_record_is_named(tmp_path, line, cause):
    with pytest.raises(InputError, match=f"a.jsonl:2: {cause}"):
        read(tmp_path / "a.jsonl", {"source": "a", "target": "b"}, line)


def test_unknown_fields_are_listed(tmp_path):
    with pytest.raises(InputError, match=r"a.jsonl:1: has the fields 'q', 'a'; .* --columns"):
        read(tmp_path / "a.jsonl", {"q": "a", "a": "b"})
