"""The daemon behind `hiero translate` and `hiero serve`.

A front end reads requests from stdin, a socket or HTTP, and passes them to worker processes, which
hold the models. `hiero translate` can also answer in its own process.
"""
