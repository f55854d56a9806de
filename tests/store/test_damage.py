"""A damaged model gives an error that names the damage, and never a wrong translation."""

import random
import sqlite3
from contextlib import closing

import pytest
from commands import call_hiero
from crashing import Remote, teach

from hiero import Model, _native
from hiero.errors import ModelError
from hiero.pipelines.checking import check
from hiero.resources import ignore_progress
from hiero.store.sqlite.log_damage import check_log


def edit(model_path, statement, *parameters):
    with closing(sqlite3.connect(model_path / "grammar.sqlite")) as connection, connection:
        return connection.execute(statement, parameters).fetchall()


def test_a_sound_model_passes_after_updates_too(model_path, run_hiero):
    with Model(model_path) as model:
        model.learn("el matou", "the tomcat")
    done = run_hiero("check", model_path)
    assert (done.returncode, done.stdout[:3]) == (0, "ok:")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("table", [_native.Table.RULES, _native.Table.LEXICON])
def test_one_flipped_bit_in_any_block_is_named(model_path, example, table, seed):
    rng = random.Random(seed)
    number, data = rng.choice(
        edit(model_path, "SELECT id, data FROM blocks WHERE kind = ?", int(table))
    )
    damaged = bytearray(data)
    damaged[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
    edit(model_path, "UPDATE blocks SET data = ? WHERE id = ?", bytes(damaged), number)
    message = (
        f"grammar.sqlite: .* block {number} of {table.name.lower()} does not match its checksum"
    )
    with Model(model_path) as model:
        with pytest.raises(ModelError, match=message):
            check(model.project, ignore_progress)
        with pytest.raises(ModelError, match=message):
            for line in example.source.read_text(encoding="utf-8").split("\n"):
                model.translate(line)


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("DELETE FROM blocks WHERE id = 2", "is missing"),
        ("UPDATE blocks SET next_key = x'09' WHERE id = 2", "checksum"),
        ("UPDATE corpus SET data = substr(data, 9) WHERE id = 1", "row 1 of the corpus"),
        ("DELETE FROM corpus WHERE id = 1", "number of pairs"),
        ("DELETE FROM target_words WHERE text = 'cat'", "missing from target_words"),
        ("DELETE FROM tier_blocks WHERE kind = 0", "block of rules for key .* is missing"),
        ("UPDATE tier_blocks SET data = x'ff' WHERE kind = 2", "single_rules does not match"),
        ("UPDATE tiers SET status = 'retired'", "the record of a tier"),
        ("UPDATE lessons SET links = 'x'", r"a lesson \('el matou'\) does not match"),
        ("UPDATE taught SET reply = 'the tomcot'", "a taught reply .* does not match"),
        ("DELETE FROM taught", "has a checksum is lost"),
        ("DELETE FROM complete", "has a checksum is lost"),
        ("UPDATE corpus_index SET digest = digest + 1 WHERE block = 1", "index of the corpus"),
        ("DELETE FROM lesson_index WHERE key > 0", "index of lessons"),
        ("DELETE FROM match_index WHERE last < 0", "index of near matches"),
    ],
)
def test_check_names_what_is_wrong(model_path, statement, message):
    with Model(model_path) as model:
        model.learn("el matou", "the tomcat")
    edit(model_path, statement)
    with Model(model_path) as model, pytest.raises(ModelError, match=message):
        check(model.project, ignore_progress)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: (path / "grammar.sqlite").unlink(), "not a model"),
        (lambda path: (path / "grammar.sqlite").write_bytes(b"text " * 99), "not a hiero grammar"),
        (lambda path: (path / "grammar.sqlite").write_bytes(b""), "never finished"),
        (lambda path: edit(path, "PRAGMA application_id = 0"), "never finished"),
        (lambda path: edit(path, "PRAGMA user_version = 99"), "version 99 is newer"),
        (lambda path: edit(path, "UPDATE state SET settings = '[]'"), "settings are damaged"),
        (lambda path: edit(path, "UPDATE state SET rules = 1"), "settings and totals does not"),
        (lambda path: (path / "lm.bin").unlink(), "lm.bin: is missing"),
        (lambda path: (path / "weights.txt").write_text("lm x"), "weights.txt:1"),
    ],
)
def test_a_missing_unfinished_or_foreign_model_is_one_line(model_path, run_hiero, spoil, message):
    spoil(model_path)
    done = run_hiero("translate", model_path, stdin="el gato\n")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert message in done.stderr


@pytest.mark.parametrize("share", [0, 0.2, 0.4, 0.6])
def test_damage_to_the_log_of_a_killed_writer_is_named(pets, share):
    with Remote(pets) as model:
        teach(model, *"abcdefgh")
    log = pets / "grammar.sqlite-wal"
    data = bytearray(log.read_bytes())
    check_log(pets / "grammar.sqlite")
    data[int(share * len(data)) + 17] ^= 1
    log.write_bytes(data)
    assert "grammar.sqlite-wal: is damaged" in call_hiero("check", pets).stderr
