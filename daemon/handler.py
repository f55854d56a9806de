"""The one request handler, behind stdin and sockets alike."""

from hiero.daemon.errors import RequestError
from hiero.daemon.replies import error_reply, json_reply, translation_reply
from hiero.daemon.requests import Forget, Learn, Reply, Request, Stats, Translate
from hiero.errors import HieroError
from hiero.store.model import Model


def answer(model: Model, request: Request) -> Reply:
    """Any failure becomes the reply, so that the stream goes on."""
    try:
        return _answer(model, request)
    except HieroError as error:
        return error_reply(request, error)
    except Exception as error:
        return error_reply(request, RequestError("internal", f"unexpected {error!r:.200}"))


def _answer(model: Model, request: Request) -> Reply:
    match request.action:
        case Translate(text, nbest, explain, terms):
            translation = model.translate(text, nbest=nbest, explain=explain, terms=terms)
            return translation_reply(request, translation)
        case Learn(source, target, alignment, weight):
            model.learn(source, target, alignment=alignment, weight=weight)
            return json_reply(request, {"ok": True})
        case Forget(source, target):
            model.forget(source, target)
            return json_reply(request, {"ok": True})
        case Stats(counters):
            return json_reply(request, {**counters, **model.stats()})
        case RequestError() as refusal:
            return error_reply(request, refusal)
