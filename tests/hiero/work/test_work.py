import operator
import os
import pickle
import struct
import threading
import time
import zlib
from functools import partial

import pytest

from hiero.errors import HieroError
from hiero.pipelines.building.runs import Run
from hiero.resources import WORKER_BYTES, Resources
from hiero.work.cores import affordable_workers, beside, in_worker, with_processes
from hiero.work.journal import Journal
from hiero.work.work import open_work


def squares(resources, done, stop_at=None):
    def square(number):
        if number == stop_at:
            raise KeyboardInterrupt
        done.append(number)
        return number * number

    with open_work(resources, "squares") as work:
        start = work.once("start", lambda: done.append("start") or 2)
        first = list(work.map("Squaring", square, range(start, 5), 6))
        return first + list(work.map("Squaring", square, range(5, 8), 6))


@pytest.mark.parametrize("stop_at", range(2, 8))
def test_an_interrupted_run_does_each_task_once(tmp_path, stop_at):
    steps, done = [], []
    resources = Resources(resume_dir=tmp_path, progress=lambda *step: steps.append(step))
    with pytest.raises(KeyboardInterrupt):
        squares(resources, done, stop_at)
    assert squares(resources, done) == [n * n for n in range(2, 8)]
    assert done == ["start", *range(2, 8)]
    assert steps[-1] == ("Squaring", 6, 6)


def test_an_input_goes_only_when_the_results_made_from_it_are_saved(tmp_path):
    with open_work(Resources(resume_dir=tmp_path), "kept") as work:
        folder = work.new_folder()
        work.once("reading", list)
        work.discard(folder)
        assert folder.exists()
        work.save()
        assert not folder.exists()
    with open_work(Resources(temp_dir=tmp_path), "lost") as work:
        work.discard(folder := work.new_folder())
        assert not folder.exists()
    assert [path.name for path in tmp_path.iterdir()] == ["kept"]


def test_a_journal_that_is_cut_anywhere_keeps_its_whole_records(tmp_path):
    journal, results, ends = Journal(tmp_path), [Run("a", [(b"\0", 1)]), {("b", True): 2}], []
    for result in results:
        journal.add("step", result)
        journal.save()
        ends.append((tmp_path / "journal").stat().st_size)
    whole = (tmp_path / "journal").read_bytes()
    for size in range(len(whole) + 1):
        (tmp_path / "journal").write_bytes(whole[:size] + bytes(size % 2 * 20))
        expected = results[: sum(end <= size for end in ends)]
        journal = Journal(tmp_path)
        assert list(journal.earlier["step"]) == expected
        journal.add("step", None)
        journal.save()
        assert list(Journal(tmp_path).earlier["step"]) == [*expected, None]


def test_reading_a_journal_calls_nothing_that_it_names(tmp_path):
    class Call:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "made"),)

    record = pickle.dumps([("step", Call())])
    (tmp_path / "journal").write_bytes(struct.pack("<QI", len(record), zlib.crc32(record)) + record)
    assert not Journal(tmp_path).earlier
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize("mebibytes", [16, 300, 600, 1024, 2048, 20_000])
def test_the_workers_fit_in_the_memory(mebibytes):
    workers = affordable_workers(Resources(mebibytes << 20, 64))
    assert workers == 1 or (workers + 0.5) * WORKER_BYTES <= mebibytes << 20
    assert workers == {1024: 3, 2048: 6, 20_000: 64}.get(mebibytes, workers)


def test_stages_overlap_on_one_pool_and_a_dead_worker_is_a_plain_error():
    def negated(resources):
        with open_work(resources, "side") as work:
            return threading.get_ident(), list(work.run(operator.neg, range(9)))

    with with_processes(Resources(workers=2)) as resources:
        with beside([negated], resources) as results:
            assert in_worker(os.getpid, resources) != os.getpid()
        [(thread, numbers)] = results
        assert (thread != threading.get_ident(), numbers) == (True, [-n for n in range(9)])
        with pytest.raises(HieroError, match="worker process died"):
            in_worker(partial(os._exit, 1), resources)


def test_a_failure_stops_the_work_beside_it():
    def endless(resources):
        while True:
            resources.progress("Waiting", 0, 0)
            time.sleep(0.01)

    threads = threading.active_count()
    with with_processes(Resources(workers=2)) as resources:
        with pytest.raises(KeyboardInterrupt), beside([endless], resources):
            raise KeyboardInterrupt
        assert threading.active_count() == threads
        with pytest.raises(ZeroDivisionError), beside([lambda _: 1 / 0], resources):
            pass
