"""`hiero serve`."""

import os
from pathlib import Path

import click

from hiero.daemon.limits import SERVE_TIMEOUT_SECONDS
from hiero.errors import InputError
from hiero.settings import DecodeOptions
from hiero.tools.commands.stream_options import stream_options

_MAX_TOKEN_BYTES = 4096


@click.command("serve")
@click.option(
    "--socket", "socket_path", type=click.Path(path_type=Path), help="Listen on this Unix socket."
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="Listen on this TCP port; 0 is any free one.",
)
@click.option("--host", help="The address for --port.  [default: 127.0.0.1]")
@click.option("--allow-updates", is_flag=True, help="Accept learn and forget, in JSON requests.")
@click.option(
    "--token-file",
    type=click.Path(path_type=Path),
    help="Holds the secret that updates must carry; HIERO_TOKEN does the same.",
)
@stream_options(timeout=SERVE_TIMEOUT_SECONDS)
def command(
    model: Path,
    socket_path: Path | None,
    port: int | None,
    host: str | None,
    allow_updates: bool,
    token_file: Path | None,
    form: str,
    nbest: int,
    beam: int,
    cache: int,
    workers: int,
    timeout: float,
) -> None:
    """Translate for the clients of a socket, until SIGTERM."""
    from hiero.daemon.access import UpdatePolicy
    from hiero.daemon.backend import BackendSettings
    from hiero.daemon.listening import listen_on_file, listen_on_port
    from hiero.daemon.parsing import RequestParser
    from hiero.daemon.server import log, serve

    token = _read_token(token_file) if token_file else os.environ.get("HIERO_TOKEN") or None
    if socket_path is not None and port is None and host is None:
        listener = listen_on_file(socket_path)
    elif socket_path is None and port is not None:
        listener = listen_on_port(host or "127.0.0.1", port)
    else:
        raise click.UsageError("give either --socket, or --port and perhaps --host")
    policy = UpdatePolicy(allow_updates, listener.local, token)
    if policy.lacks_token:
        log("warning: off loopback, updates are refused without --token-file or HIERO_TOKEN")
    if allow_updates and form != "jsonl":
        log("warning: --allow-updates has no effect without --format jsonl")
    options = DecodeOptions(beam=beam, cache_bytes=cache)
    settings = BackendSettings(model, options, workers, timeout)
    with listener.socket:
        serve(listener, settings, RequestParser(form == "jsonl", nbest, policy))


def _read_token(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(_MAX_TOKEN_BYTES + 1)
    token = data.decode("utf-8-sig", errors="replace").strip(" \t\r\n")
    if not token or len(data) > _MAX_TOKEN_BYTES or not token.isprintable() or "\ufffd" in token:
        raise InputError(f"{path}: a token is one line of UTF-8, of 1 to {_MAX_TOKEN_BYTES} bytes")
    return token
