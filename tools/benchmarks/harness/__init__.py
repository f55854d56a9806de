"""What the benchmarks share: their options, measuring processes, and reporting."""
