"""What every format of keyed strings does alike."""

import random

import pytest
from app_files import SOURCES, merged, strings_in

from hiero.errors import InputError

each_format = pytest.mark.parametrize(("name", "source"), SOURCES.items(), ids=SOURCES)
SIGNS = [*"'\"\\&<>#:=@?[]*-|,;!.", " ", "\n", "\xa0", "é", "ż", "😀", "no", "1", "a", "]]>", "\\n"]


@each_format
def test_a_new_translation_has_every_string_and_a_second_run_changes_nothing(name, source):
    first = merged(name, source)
    assert strings_in(name, first.data) == ["FIRST", "SECOND", "THIRD"]
    again = merged(name, source, first.data, first.record)
    assert (again.data, again.record) == (first.data, first.record)
    assert (again.counts.filled, again.counts.kept, again.counts.unreviewed) == (0, 3, 3)


@each_format
@pytest.mark.parametrize("kept", [{0}, {1}, {2}, {0, 2}, set()])
@pytest.mark.parametrize("newline", [b"\n", b"\r\n"])
def test_what_is_there_stays_and_what_is_missing_is_added(name, source, kept, newline):
    reviewed = {number: [f"mine {number}"] for number in kept}
    old = merged(name, source, fills=False, reviewed=reviewed).data.replace(b"\n", newline)
    new = merged(name, source, old).data
    wanted = [reviewed.get(at, [text])[0] for at, text in enumerate(("FIRST", "SECOND", "THIRD"))]
    assert sorted(strings_in(name, new)) == sorted(wanted)
    rest = iter(new)
    assert all(byte in rest for byte in old.strip())
    assert newline not in old.strip() or new.count(b"\n") == new.count(newline)


@each_format
def test_a_changed_source_replaces_a_draft_but_not_a_persons_translation(name, source):
    first = merged(name, source)
    edited = first.data.replace(b"THIRD", b"mine")
    second = merged(name, source, edited, first.record)
    changed = source.replace("first", "new").replace("third", "newer")
    third = merged(name, changed, edited, second.record)
    assert strings_in(name, third.data) == ["NEW", "SECOND", "mine"]
    assert "has changed since a person translated it" in third.notes[0]
    assert merged(name, changed, third.data, third.record).data == third.data


@each_format
def test_any_text_is_read_back_as_it_was_written(name, source):
    rng = random.Random(1)
    for _ in range(60):
        text = f"{rng.choice(SIGNS[:-11])}{''.join(rng.choices(SIGNS, k=4))}x".replace("<", "< ")
        if name.endswith((".strings", ".xml")):  # The other reader takes these for escapes twice.
            text = text.replace("\\", "/")
        data = merged(name, source, translate=lambda _, text=text: text).data
        assert strings_in(name, data) == [text] * 3, data


@each_format
def test_a_weak_string_is_left_out(name, source):
    data = merged(name, source.replace("first", "zzz"), min_confidence=0.5).data
    assert strings_in(name, data) == ["SECOND", "THIRD"]


@each_format
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_byte_order_mark_and_line_ends_stay(name, source, encoding, newline):
    plain = merged(name, source).data.decode()
    data = merged(name, source.replace("\n", newline).encode(encoding)).data
    assert data == plain.replace("\n", newline).encode(encoding)


@each_format
def test_a_damaged_file_is_read_or_refused_with_its_line(name, source):
    rng = random.Random(2)
    whole = merged(name, source).data
    for _ in range(80):
        at = rng.randrange(len(whole))
        damaged = whole[:at] + rng.choice(SIGNS).encode() + whole[at + rng.randrange(9) :]
        try:
            merged(name, source, damaged)
            merged(name, damaged)
        except InputError as error:
            assert error.args[0].split(":")[1].isdigit() or "is not a" in error.args[0]


@each_format
def test_the_key_is_the_context_and_comments_are_shown(name, source):
    entries = merged(name, source).entries
    assert "b" in entries[1].context.split(".")
    assert ("A remark." in entries[1].comments) == ("A remark." in source)
