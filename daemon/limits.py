"""The limits that docs/protocol.md states."""

MAX_LINE_BYTES = 1 << 20
MAX_JSON_DEPTH = 32
MAX_NBEST = 1000
MAX_NBEST_CHARACTERS = 4 << 20
"""The length of a text times its n-best size, which is about the size of the reply."""
MAX_TERMS = 1000
MAX_CONNECTIONS = 256
SERVE_TIMEOUT_SECONDS = 60.0
