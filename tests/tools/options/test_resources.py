import click
import pytest

from hiero.resources import Resources
from hiero.tools.options import resources
from hiero.tools.options.resources import Size
from hiero.work.cores import affordable_workers


@pytest.mark.parametrize(
    ("text", "size"),
    [("0", 0), ("4096", 4096), ("512k", 512 << 10), ("64 MB", 64 << 20), ("1.5GiB", 3 << 29)],
)
def test_sizes(text, size):
    assert Size().convert(text, None, None) == size


@pytest.mark.parametrize("text", ["", "G", "-1M", "1X", "1e9", "nan", "１G", "9" * 400])
def test_what_is_no_size(text):
    with pytest.raises(click.BadParameter, match="not a size"):
        Size().convert(text, None, None)


@pytest.mark.parametrize(
    ("cores", "gibibytes", "workers"), [(1, 1, 1), (2, 2, 2), (8, 32, 8), (64, 256, 64), (64, 4, 6)]
)
def test_the_default_memory_has_room_for_every_core_if_the_machine_has(
    monkeypatch, cores, gibibytes, workers
):
    monkeypatch.setattr(resources, "usable_cores", lambda: cores)
    monkeypatch.setattr(resources, "container_memory", lambda: gibibytes << 30)
    assert affordable_workers(Resources(resources.default_memory(), cores)) == workers
