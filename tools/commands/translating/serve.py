"""`hiero serve`."""

import contextlib
import os
from dataclasses import replace
from pathlib import Path

import click

from hiero.daemon.protocol.limits import SERVE_TIMEOUT_SECONDS
from hiero.errors import InputError
from hiero.tools.options.stream import stream_options
from hiero.translation.request import Request

_MAX_TOKEN_BYTES = 4096


@click.command("serve")
@click.argument(
    "models", metavar="MODEL...", type=click.Path(path_type=Path), nargs=-1, required=True
)
@click.option(
    "--http",
    "http_port",
    type=click.IntRange(0, 65535),
    metavar="PORT",
    help="Serve the web page and the HTTP APIs on this port; 0 is any free one.",
)
@click.option(
    "--socket", "socket_path", type=click.Path(path_type=Path), help="Listen on this Unix socket."
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="Listen on this TCP port; 0 is any free one.",
)
@click.option("--host", help="The address for --port and --http.  [default: 127.0.0.1]")
@click.option(
    "--allow-host",
    "host_names",
    multiple=True,
    metavar="NAME",
    help="A name by which HTTP clients or a proxy call this server. May repeat.",
)
@click.option("--allow-updates", is_flag=True, help="Accept corrections and glossary changes.")
@click.option(
    "--token-file",
    type=click.Path(path_type=Path),
    help="Holds the secret that updates must carry; HIERO_TOKEN does the same.",
)
@stream_options(timeout=SERVE_TIMEOUT_SECONDS, workers=1)
def command(
    models: tuple[Path, ...],
    http_port: int | None,
    socket_path: Path | None,
    port: int | None,
    host: str | None,
    host_names: tuple[str, ...],
    allow_updates: bool,
    token_file: Path | None,
    form: str,
    defaults: Request,
    beam: int,
    cache: int | None,
    memory: int | None,
    workers: int,
    timeout: float,
) -> None:
    """Translate for the clients of a socket or of HTTP, until SIGTERM."""
    from hiero.daemon.protocol.access import UpdatePolicy
    from hiero.daemon.protocol.messages import log
    from hiero.daemon.protocol.models import model_names
    from hiero.daemon.protocol.parsing import RequestParser
    from hiero.daemon.transports.listening import Listener, listen_on_file, listen_on_port
    from hiero.daemon.transports.serving import Service, serve
    from hiero.daemon.transports.sockets.server import StreamService
    from hiero.daemon.workers.budget import FRONT_END_BYTES, WEB_FRONT_END_BYTES, Budget

    _check_addresses(socket_path, port, http_port, host)
    token = _read_token(token_file) if token_file else os.environ.get("HIERO_TOKEN") or None
    paths, host = list(dict.fromkeys(models)), host or "127.0.0.1"
    budget = Budget(paths, beam, cache, memory, allow_updates)
    file_room = budget.file_room(workers)
    allotment = budget.divide(
        workers, FRONT_END_BYTES if http_port is None else WEB_FRONT_END_BYTES + file_room
    )
    services: list[Service] = []
    with contextlib.ExitStack() as stack:

        def parser_for(listener: Listener, jsonl: bool, defaults: Request) -> RequestParser:
            """Makes a listener's parser, and has the listener closed when the command ends."""
            stack.callback(listener.close)
            policy = UpdatePolicy(allow_updates, listener.local, token)
            return RequestParser(jsonl, defaults, policy, model_names(paths))

        if socket_path is not None or port is not None:
            listener = (
                listen_on_file(socket_path) if socket_path else listen_on_port(host, port or 0)
            )
            services.append(
                StreamService(listener, parser_for(listener, form == "jsonl", defaults))
            )
        if http_port is not None:
            from hiero.daemon.web.service import WebService

            listener = listen_on_port(host, http_port)
            parser = parser_for(listener, True, replace(defaults, nbest=0))
            services.append(WebService(listener, parser, (host, *host_names), memory and file_room))
        if UpdatePolicy(allow_updates, listener.local, token).lacks_token:
            log("warning: off loopback, updates are refused without --token-file or HIERO_TOKEN")
        if allow_updates and form != "jsonl" and http_port is None:
            log("warning: --allow-updates has no effect without --format jsonl")
        serve(services, allotment, timeout)


def _check_addresses(
    socket_path: Path | None, port: int | None, http_port: int | None, host: str | None
) -> None:
    if socket_path is not None and port is not None:
        raise click.UsageError("give either --socket or --port, not both")
    if port is None and http_port is None:
        if socket_path is None:
            raise click.UsageError("give --http, --socket or --port")
        if host is not None:
            raise click.UsageError("--host goes with --http or --port")


def _read_token(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(_MAX_TOKEN_BYTES + 1)
    token = data.decode("utf-8-sig", errors="replace").strip(" \t\r\n")
    if not token or len(data) > _MAX_TOKEN_BYTES or not token.isprintable() or "\ufffd" in token:
        raise InputError(f"{path}: a token is one line of UTF-8, of 1 to {_MAX_TOKEN_BYTES} bytes")
    return token
