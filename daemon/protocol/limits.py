"""The daemon's limits, which docs/guide/protocol.md and docs/guide/web.md state."""

MAX_LINE_BYTES = 1 << 20
MAX_RECORD_LINES = 200
"""The most lines that one record of CSV may span."""
MAX_JSON_DEPTH = 32
MAX_NBEST_CHARACTERS = 4 << 20
"""Bounds a text's length times its n-best size, which is about the size of the reply."""
MAX_TERMS = 1000
MAX_CONNECTIONS = 256
TOO_MANY_CONNECTIONS = f"there are already {MAX_CONNECTIONS} connections"
SERVE_TIMEOUT_SECONDS = 60.0
IDLE_WORKER_SECONDS = 60.0

MAX_BATCH = 1000
"""Bounds the texts in one HTTP request, times the translations wanted of each."""
MAX_FILE_BYTES = 4 << 20
MAX_URL_BYTES = 64 << 10
CLIENT_PATIENCE_SECONDS = 30.0
"""How long an HTTP client may take to read a reply and send its next request."""
SLOWEST_BYTES_PER_SECOND = 16 << 10
"""An HTTP client that sends or reads at least this fast is never timed out."""
