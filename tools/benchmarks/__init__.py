"""Measurements of time, memory and quality: `python -m hiero.tools.benchmarks`. Linux only."""
