"""Health checks, and the statistics in Prometheus's text format."""

import asyncio
import contextlib
from collections.abc import Mapping

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.requests import Stats
from hiero.daemon.web.calls import Api, Call, http_status, json_response

_WAIT_SECONDS = 2.0
"""How long a scrape waits behind long translations before it leaves out the models' sizes."""
_DAEMON_METRICS = (
    ("requests", "requests_total", "Requests answered"),
    ("errors", "errors_total", "Requests that failed"),
    ("translated", "translated_total", "Texts translated"),
    ("learned", "learned_total", "Pairs learned"),
    ("forgotten", "forgotten_total", "Pairs forgotten"),
    ("worker_deaths", "worker_deaths_total", "Workers that died or overran"),
    ("uptime_seconds", "uptime_seconds", "Time since the start"),
    ("connections", "connections", "Open connections"),
    ("workers", "workers", "Processes that translate"),
    ("memory_bytes", "memory_bytes", "Resident memory, summed over the processes"),
)
"""For each metric: its key in the statistics, its name in Prometheus, and its help text."""
_MODEL_METRICS = {"rules": "Rules", "pairs": "Sentence pairs", "terms": "Glossary terms"}


async def _health(call: Call) -> web.Response:
    await call.gateway.check_health()
    return json_response({"status": "ok"})


async def _metrics(call: Call) -> web.Response:
    figures = call.gateway.backend.counters.snapshot()
    parts = [_metric(name, about, {"": figures[key]}) for key, name, about in _DAEMON_METRICS]
    latencies = {
        _label("quantile", str(int(rank[1:]) / 100)): milliseconds / 1000
        for rank, milliseconds in figures["latency_ms"].items()
    }
    parts.append(_metric("latency_seconds", "Time of recent translations", latencies, "summary"))
    with contextlib.suppress(TimeoutError, RequestError):
        models = await asyncio.wait_for(call.gateway.inquire(Stats()), _WAIT_SECONDS)
        labels = [_label("model", pair.model) for pair in call.pairs]
        for key, about in _MODEL_METRICS.items():
            sizes = {label: model[key] for label, model in zip(labels, models, strict=True)}
            parts.append(_metric(f"model_{key}", about, sizes))
    headers = {"Content-Type": "text/plain; version=0.0.4; charset=utf-8"}
    return web.Response(body="".join(parts).encode(errors="replace"), headers=headers)


def _metric(name: str, about: str, samples: Mapping[str, float], kind: str = "gauge") -> str:
    kind = "counter" if name.endswith("_total") else kind
    lines = [f"# HELP hiero_{name} {about}.\n", f"# TYPE hiero_{name} {kind}\n"]
    return "".join(lines + [f"hiero_{name}{label} {value}\n" for label, value in samples.items()])


def _label(name: str, value: str) -> str:
    escaped = value.replace("\\", r"\\").replace('"', r"\"").replace("\n", r"\n")
    return f'{{{name}="{escaped}"}}'


def _error_response(error: RequestError) -> web.Response:
    return json_response({"status": "error", "error": str(error)}, http_status(error))


API = Api({"GET /health": _health, "GET /metrics": _metrics}, _error_response)
