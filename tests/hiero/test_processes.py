import multiprocessing
import os
import time
from functools import partial

import pytest

from hiero.errors import HieroError
from hiero.processes import in_background, map_in_processes


@pytest.mark.parametrize("workers", [1, 2])
def test_results_come_in_order_and_jobs_are_read_lazily(workers):
    jobs = iter(range(0, -20, -1))
    results = map_in_processes(abs, jobs, workers)
    assert next(results) == 0
    skipped = abs(next(jobs))
    assert skipped <= workers + 1
    assert list(results) == [n for n in range(1, 20) if n != skipped]


def test_a_worker_s_death_is_a_plain_error():
    with pytest.raises(HieroError, match="worker process died"):
        list(map_in_processes(os._exit, [1], 2))


def test_a_background_job_has_finished_on_leaving_and_its_error_is_raised(tmp_path):
    with in_background((tmp_path / "made").mkdir):
        pass
    with pytest.raises(FileExistsError), in_background((tmp_path / "made").mkdir):
        pass
    with (
        pytest.raises(HieroError, match="worker process died"),
        in_background(partial(os._exit, 1)),
    ):
        pass


def test_a_failure_beside_a_background_job_ends_it():
    with pytest.raises(KeyboardInterrupt), in_background(partial(time.sleep, 3600)):
        raise KeyboardInterrupt
    assert not multiprocessing.active_children()
