import numpy as np
import pytest

from hiero.work.shards import Shards

RECORD = np.dtype([("key", np.uint64), ("place", np.int32)])


@pytest.mark.parametrize("seed", range(8))
def test_any_pieces_come_back_sorted_with_ties_in_order(tmp_path, seed):
    rng = np.random.default_rng(seed)
    records = np.zeros(rng.integers(0, 400), RECORD)
    keys = [0, 2**64 - 1, *rng.integers(0, 2**64, 50, np.uint64).tolist()]
    records["key"] = rng.choice(np.array(keys, np.uint64), len(records))
    records["place"] = np.arange(len(records))
    shards = Shards(tmp_path, RECORD, int(rng.integers(1, 30)), lambda some: some["key"])
    pieces = list(enumerate(np.array_split(records, rng.integers(1, 25))))
    for number, piece in [*reversed(pieces), pieces[0]]:
        shards.put(number, piece)
    found = np.concatenate([shards.read(shard, stable=True)[1] for shard in range(shards.count)])
    assert found.tolist() == sorted(records.tolist())
