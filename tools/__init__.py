"""The `hiero` command, the benchmarks, and the scripts that write generated files."""
