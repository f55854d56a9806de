import os
import signal
import socket
import sys
from concurrent.futures import Executor, ThreadPoolExecutor

import pytest
from synthetic.small_tasks import make_tasks_small
from training import PETS, example_texts, run, stored_rules, write_files

from hiero.errors import HieroError
from hiero.pipelines import cluster
from hiero.pipelines.cluster import cluster_executor
from hiero.resources import Resources

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def address():
    with distributed.LocalCluster(
        host="127.0.0.1",
        n_workers=2,
        threads_per_worker=1,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as local:
        yield local.scheduler_address


class KillingOnce(Executor):
    """Makes each kind of task kill its worker once, between writing its files and replying.

    A file in the folder `markers` records that a kind of task has done so.
    """

    def __init__(self, executor, markers):
        self.executor, self.markers = executor, markers

    def submit(self, function, /, *arguments):
        marker = self.markers / getattr(function, "func", function).__name__

        def task():
            result = function(*arguments)
            if not marker.exists():
                marker.touch()
                os.kill(os.getpid(), signal.SIGKILL)
            return result

        return self.executor.submit(task)


def test_a_cluster_that_loses_workers_gives_one_machine_s_model(tmp_path, address, monkeypatch):
    make_tasks_small(monkeypatch)
    files = write_files(tmp_path, *example_texts(100)[:2])
    (markers := tmp_path / "markers").mkdir()
    spared = {"isdir", "choose_links", "count_occurrences", "discount", "interpolate"}
    spared |= {"merge_lexicon", "merge_by_target", "merge_by_source"}
    for name in spared:
        (markers / name).touch()
    run(tmp_path / "alone", files)
    with cluster_executor(address) as executor:
        run(tmp_path / "cluster", files, Resources(executor=KillingOnce(executor, markers)))
    killed = {path.name for path in markers.iterdir()} - spared
    assert killed == {"sample", "count_level", "extract"}
    assert (tmp_path / "cluster/lm.bin").read_bytes() == (tmp_path / "alone/lm.bin").read_bytes()
    assert stored_rules(tmp_path / "cluster") == stored_rules(tmp_path / "alone")


def test_the_command_takes_a_scheduler(tmp_path, address, run_hiero):
    write_files(tmp_path, *PETS)
    files = ("--source", "f", "--target", "e")
    done = run_hiero("train", "model", *files, "--scheduler", address, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert len(stored_rules(tmp_path / "model")) >= 7


def test_a_cluster_that_cannot_see_the_files_is_refused(tmp_path):
    class Elsewhere(ThreadPoolExecutor):
        def submit(self, function, path):
            return super().submit(function, tmp_path / "other-machine" / path[1:])

    with Elsewhere() as executor, pytest.raises(HieroError, match="shared --temp-dir"):
        run(tmp_path / "model", write_files(tmp_path, *PETS), Resources(executor=executor))


def test_an_absent_scheduler_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "_WAIT_SECONDS", 0.2)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        with pytest.raises(HieroError, match="cannot reach"), cluster_executor(address):
            pass


@pytest.mark.parametrize("address", ["", "bad://127.0.0.1:1", "127.0.0.1", "127.0.0.1:port"])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(HieroError, match="cannot reach"), cluster_executor(address):
        pass


def test_a_missing_extra_is_named_with_its_cure(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with (
        pytest.raises(HieroError, match=r"pip install 'hiero-mt\[cluster\]'"),
        cluster_executor(""),
    ):
        pass
