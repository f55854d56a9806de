"""Tiers merge by themselves, a little with each write, and merging never changes a rule."""

import random
from pathlib import Path

import pytest
from grammars import as_text, random_pair, trained_model

from hiero import Model
from hiero.errors import HieroError
from hiero.model.files import memory
from hiero.model.updating import add_pairs, remove_pairs
from hiero.pipelines.compaction import compact
from hiero.resources import Resources
from hiero.store import tiering
from hiero.store.queries import sql, statements


def rules(model):
    return sorted(model.base.rules(), key=lambda scored: ascii(scored.rule))


@pytest.fixture
def pairs():
    rng = random.Random(3)
    return list(
        {(one.source, one.target): one for one in (random_pair(rng) for _ in range(90))}.values()
    )


def built(path, pairs):
    with Model(trained_model(path, pairs)) as model:
        return rules(model)


def test_the_compiled_queries_are_current():
    assert Path(sql.__file__).read_text(encoding="utf-8") == statements.compiled_module()


def test_single_updates_leave_few_tiers_and_no_stray_blocks(tmp_path, pairs):
    with Model(trained_model(tmp_path / "model", pairs[:5])) as model:
        most = 0
        for pair in pairs[5:]:
            add_pairs(model.project, [as_text(pair)])
            most = max(most, model.stats()["tiers"])
        assert 2 < most < 12
        assert rules(model) == built(tmp_path / "whole", pairs)
        holding = model.base.store.database.run("SELECT DISTINCT generation FROM tier_blocks")
        assert {number for (number,) in holding} <= {
            tier.id for tier in model.base.store.tiers.all()
        }


def test_a_merge_is_carried_on_by_other_writers(tmp_path, pairs, monkeypatch):
    monkeypatch.setattr(tiering, "_MERGING_SHARE", 0)
    monkeypatch.setattr(tiering, "_LEAST_MERGING_BYTES", 3000)
    path, unfinished = trained_model(tmp_path / "model", pairs[:5]), set()
    with Model(path) as one, Model(path) as other:
        for writer, start in zip([one, other] * 5, range(5, 55, 5), strict=True):
            add_pairs(writer.project, map(as_text, pairs[start : start + 5]))
            tiers = writer.base.store.tiers.all()
            unfinished |= {(tier.id, tier.kind, tier.next_key) for tier in tiers if tier.next_key}
        assert len(unfinished) > 1
        expected = built(tmp_path / "whole", pairs[:55])
        assert rules(one) == expected
        compact(other.base, Resources())
        assert rules(one) == expected


def test_an_update_of_many_batches_ends_as_one_tier(tmp_path, pairs, monkeypatch):
    monkeypatch.setattr(memory, "_WORDS_A_BATCH", 50)
    with Model(trained_model(tmp_path / "model", pairs[:5])) as model:
        add_pairs(model.project, map(as_text, pairs[5:]))
        assert (model.stats()["tiers"], rules(model)) == (1, built(tmp_path / "whole", pairs))


def test_few_updates_are_merged_and_many_are_built_into_the_base(tmp_path, pairs):
    with Model(trained_model(tmp_path, pairs[:50])) as model:
        for added, tiers, is_rebuilt in ((pairs[50:52], 1, False), (pairs[52:], 0, True)):
            for pair in added:
                add_pairs(model.project, [as_text(pair)])
            before = rules(model)
            compact(model.base, Resources())
            stats = model.stats()
            assert (stats["tiers"], stats["changed_pairs"], rules(model)) == (tiers, 0, before)
            assert (model.base.store.state.generation > 0) == is_rebuilt


def during(stage, action):
    """Resources that do `action` once, when a build reaches that stage."""
    waiting = [action]
    return Resources(progress=lambda name, *_: name == stage and waiting and waiting.pop()())


def test_updates_go_on_during_a_rebuild(tmp_path, pairs):
    path = trained_model(tmp_path / "model", pairs[:30])
    with Model(path) as model, Model(path) as writer:
        add_pairs(model.project, map(as_text, pairs[30:50]))

        def write():
            for pair in pairs[50:60]:
                add_pairs(writer.project, [as_text(pair)])
            remove_pairs(writer.project, map(as_text, pairs[25:35]))

        compact(model.base, during("Counting targets", write), full=True)
        assert model.stats()["changed_pairs"] == 20
        assert rules(writer) == built(tmp_path / "whole", pairs[:25] + pairs[35:60])
        assert {tier.status for tier in model.base.store.tiers.all()} <= {"live"}


def test_a_later_compaction_takes_over_from_an_earlier_one(tmp_path, pairs):
    path = trained_model(tmp_path, pairs[:30])
    with Model(path) as model, Model(path) as other:
        add_pairs(model.project, map(as_text, pairs[30:50]))
        before = rules(model)
        with pytest.raises(HieroError, match="another compaction has taken over"):
            compact(
                model.base, during("Counting targets", lambda: compact(other.base, Resources()))
            )
        assert rules(model) == before
        assert {tier.status for tier in model.base.store.tiers.all()} <= {"live"}
