"""One budget of memory for all processes and models."""

import re
import shutil

import pytest
from serving import children, serving

from hiero.daemon.workers import budget as budgets
from hiero.daemon.workers.budget import FRONT_END_BYTES, Budget
from hiero.errors import ModelError
from hiero.settings import DecodeOptions

MIB = 1 << 20


def budget_of(paths, megabytes, updates=False):
    return Budget(paths, DecodeOptions.beam, None, megabytes and megabytes * MIB, updates)


def least(paths, workers, front_end=FRONT_END_BYTES):
    """The least --memory, in MiB, that the refusal of a tiny budget names."""
    with pytest.raises(ModelError) as refusal:
        budget_of(paths, 1).divide(workers, front_end)
    return int(re.search(r"needs --memory (\d+)M", str(refusal.value))[1])


def test_the_refusal_names_the_least_that_is_accepted(example_model):
    megabytes = least([example_model], 2)
    assert budget_of([example_model], megabytes).divide(2, FRONT_END_BYTES).workers == 2
    with pytest.raises(ModelError):
        budget_of([example_model], megabytes - 1).divide(2, FRONT_END_BYTES)


def test_models_share_the_budget_and_the_cache(example_model, tmp_path):
    paths = [example_model, shutil.copytree(example_model, tmp_path / "other")]
    [alone] = budget_of(paths[:1], 400).divide().models.values()
    both = budget_of(paths, 400).divide().models.values()
    assert sum(options.cache_bytes for options in both) == alone.cache_bytes
    assert all(options.memory < 250 * MIB < alone.memory <= 400 * MIB for options in both)


def test_workers_share_the_usual_cache_but_each_gets_one_that_is_asked_for(example_model):
    for cache, workers, size in ((None, 2, 32 * MIB), (None, 9, 16 * MIB), (MIB, 2, MIB)):
        allotment = Budget([example_model], 30, cache, 1 << 40).divide(workers, FRONT_END_BYTES)
        assert allotment.models[example_model].cache_bytes == size


def test_only_the_workers_that_fit_are_started(example_model):
    for megabytes, workers in ((least([example_model], 3), 3), (least([example_model], 1), 1)):
        assert budget_of([example_model], megabytes).affordable(8, FRONT_END_BYTES) == workers


def test_a_containers_limit_is_kept_to_but_never_refused(example_model, monkeypatch):
    for limit, check in ((None, lambda m: m is None), (200 * MIB, lambda m: m <= 200 * MIB)):
        monkeypatch.setattr(budgets, "container_memory", lambda limit=limit: limit)
        assert check(budget_of([example_model], None).divide().models[example_model].memory)
    monkeypatch.setattr(budgets, "container_memory", lambda: MIB)
    assert budget_of([example_model], None).divide(2, FRONT_END_BYTES).workers == 2


@pytest.mark.parametrize("command", [("translate",), ("serve", "--http", 0)])
def test_too_little_is_one_line(run_hiero, example_model, command):
    done = run_hiero(*command, example_model, "--memory", "20M")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "needs --memory" in done.stderr


def test_with_no_room_for_an_updater_the_worker_learns(model_path):
    memory = f"{least([model_path], 1)}M"
    with serving(model_path, "--allow-updates", "--memory", memory) as server:
        with server.client() as client:
            client.learn("gato", "puss", alignment="0-0")
            assert client.translate("gato")["text"] == "puss"
        assert len(children(server.process)) == 1
