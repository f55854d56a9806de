"""Streams of records, such as JSON Lines and CSV, of which only some parts are translated."""
