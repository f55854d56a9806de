"""`hiero serve`."""

import contextlib
import os
from dataclasses import replace
from pathlib import Path

import click

from hiero.daemon.protocol.limits import SERVE_TIMEOUT_SECONDS
from hiero.errors import InputError
from hiero.tools.options.resources import finite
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
@click.option(
    "--idle-exit",
    type=click.FloatRange(min=0),
    callback=finite,
    default=0,
    metavar="SECONDS",
    help="Stop after this long without a client, as under socket activation.",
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
    idle_exit: float,
    form: str,
    defaults: Request,
    beam: int,
    cache: int | None,
    memory: int | None,
    workers: int,
    timeout: float,
    idle_seconds: float,
    read_only: bool,
) -> None:
    """Translate for the clients of a socket or of HTTP, until SIGTERM."""
    from hiero.daemon.protocol.access import UpdatePolicy
    from hiero.daemon.protocol.messages import log
    from hiero.daemon.protocol.models import model_names
    from hiero.daemon.protocol.parsing import RequestParser
    from hiero.daemon.transports.listening import Listener, listen_on_file, listen_on_port
    from hiero.daemon.transports.serving import Server, Service
    from hiero.daemon.transports.sockets.server import StreamService
    from hiero.daemon.transports.systemd import Supervisor, activated_sockets
    from hiero.daemon.workers.budget import FRONT_END_BYTES, WEB_FRONT_END_BYTES, Budget
    from hiero.daemon.workers.patience import Patience

    if read_only and allow_updates:
        raise click.UsageError("give either --read-only or --allow-updates, not both")
    supervisor, activated = Supervisor.from_environment(), activated_sockets()
    _check_addresses(socket_path, port, http_port, host, bool(activated))
    token = _read_token(token_file) if token_file else os.environ.get("HIERO_TOKEN") or None
    paths, host = list(dict.fromkeys(models)), host or "127.0.0.1"
    webs = [one for name, one in activated if name == "http" or one.port == (http_port or -1)]
    streams = [one for _, one in activated if one not in webs]
    budget = Budget(paths, beam, cache, memory, allow_updates)
    file_room, has_web = budget.file_room(workers), bool(webs) or http_port is not None
    allotment = budget.divide(
        workers, WEB_FRONT_END_BYTES + file_room if has_web else FRONT_END_BYTES
    )
    policies: list[UpdatePolicy] = []

    def parser_for(listener: Listener, jsonl: bool, defaults: Request) -> RequestParser:
        policies.append(UpdatePolicy(allow_updates, listener.local, token))
        return RequestParser(jsonl, defaults, policies[-1], model_names(paths))

    def reread_token() -> None:
        latest = _read_token(token_file) if token_file else token
        for policy in policies:
            policy.token = latest

    with contextlib.ExitStack() as stack:
        # A passed socket takes the place of the one that the options ask for.
        if not streams and (socket_path is not None or port is not None):
            opened = listen_on_file(socket_path) if socket_path else listen_on_port(host, port or 0)
            streams.append(stack.enter_context(contextlib.closing(opened)))
        if not webs and http_port is not None:
            webs.append(stack.enter_context(contextlib.closing(listen_on_port(host, http_port))))
        services: list[Service] = [
            StreamService(one, parser_for(one, form == "jsonl", defaults)) for one in streams
        ]
        for listener in webs:
            from hiero.daemon.web.service import WebService

            parser = parser_for(listener, True, replace(defaults, nbest=0))
            services.append(WebService(listener, parser, (host, *host_names), memory and file_room))
        if any(policy.lacks_token for policy in policies):
            log("warning: off loopback, updates are refused without --token-file or HIERO_TOKEN")
        if allow_updates and form != "jsonl" and not has_web:
            log("warning: --allow-updates has no effect without --format jsonl")
        server = Server(services, supervisor, idle_exit, reread_token)
        server.run(allotment, Patience(timeout, idle_seconds, kept_workers=1))


def _check_addresses(
    socket_path: Path | None,
    port: int | None,
    http_port: int | None,
    host: str | None,
    is_activated: bool,
) -> None:
    if socket_path is not None and port is not None:
        raise click.UsageError("give either --socket or --port, not both")
    if port is None and http_port is None:
        if socket_path is None and not is_activated:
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
