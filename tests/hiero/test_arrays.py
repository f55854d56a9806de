import numpy as np
import pytest

from hiero.arrays import read_arrays, write_arrays


@pytest.mark.parametrize("compressed", [False, True])
def test_large_tables_are_mapped_unless_compressed(compressed, tmp_path):
    table = np.random.default_rng(0).integers(-128, 128, (10_000, 129), np.int8)
    written = {"odd": np.arange(3, dtype=np.uint8), "table": table, "turned": table.T}
    write_arrays(tmp_path / "model.npz", written, compressed=compressed)
    with read_arrays(tmp_path / "model.npz") as arrays:
        pass
    write_arrays(tmp_path / "model.npz", {})
    np.testing.assert_equal(arrays, written)
    assert arrays["table"].flags.writeable == compressed
