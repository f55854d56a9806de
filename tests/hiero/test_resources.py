"""A container's limits, as the two versions of cgroups show them."""

import os

import pytest

from hiero.resources import container_memory, usable_cores

MIB = 1 << 20


def machine(root, groups, files):
    texts = {"proc/self/cgroup": groups} | {f"sys/fs/cgroup/{k}": v for k, v in files.items()}
    for name, text in texts.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}\n")
    return root


@pytest.mark.parametrize(
    ("groups", "files", "limit"),
    [
        ("0::/", {"memory.max": 256 * MIB}, 256 * MIB),
        ("0::/", {"memory.max": "max"}, None),
        ("0::/a/b", {"a/b/memory.max": 300 * MIB, "a/memory.high": 200 * MIB}, 200 * MIB),
        ("4:memory:/docker/x\n0::/", {"memory/memory.limit_in_bytes": 99 * MIB}, 99 * MIB),
        ("4:memory:/", {"memory/memory.limit_in_bytes": 9223372036854771712}, None),
    ],
)
def test_the_tightest_memory_limit_counts(tmp_path, groups, files, limit):
    assert container_memory(machine(tmp_path, groups, files)) == limit


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "max 100000"}, 8),
        ("1:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": 50000, "cpu/cpu.cfs_period_us": 100000}, 1),
        ("1:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 8),
    ],
)
def test_a_quota_limits_the_cores(tmp_path, monkeypatch, groups, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8))
    assert usable_cores(machine(tmp_path, groups, files)) == cores


def test_a_machine_without_cgroups_has_no_limit(tmp_path):
    assert container_memory(tmp_path) is None
