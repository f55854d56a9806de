"""Benchmarks of translation quality."""
