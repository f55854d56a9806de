"""The `hiero` command, the training pipeline and the benchmarks."""
