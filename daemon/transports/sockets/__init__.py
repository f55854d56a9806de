"""Streams on a Unix or TCP socket: `hiero serve`."""
