"""Tuning a model: decoding a dev set, optimising, and writing what is best."""
