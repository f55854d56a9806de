"""The web page's files, and the API behind it: the JSON stream's requests, one at a time."""

from dataclasses import asdict
from importlib.resources import files

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import load_object
from hiero.daemon.protocol.limits import MAX_FILE_BYTES
from hiero.daemon.web.apis import review
from hiero.daemon.web.calls import Api, Call, file_response, http_status, json_response
from hiero.daemon.web.documents import list_texts, translate_file
from hiero.documents.filling import Policy
from hiero.documents.registry import FILLABLE, FILLABLE_SUFFIXES, labels

_CONTENT_TYPES = {
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
}


async def _page(call: Call) -> web.Response:
    name = call.request.match_info.get("name", "index.html")
    content_type = _CONTENT_TYPES.get(name.rpartition(".")[2])
    for file in files("hiero.daemon.web").joinpath("page").iterdir():
        if file.name == name and content_type:
            return web.Response(body=file.read_bytes(), content_type=content_type, charset="utf-8")
    raise RequestError("not_found", "the page has no such file")


async def _request(call: Call) -> web.Response:
    request = call.body_object()
    model = {"model": call.pairs[0].model}
    return json_response(await call.gateway.ask({"token": call.token, **model, **request}))


async def _settings(call: Call) -> web.Response:
    policy = call.gateway.parser.policy
    return json_response(
        {
            "pairs": list(map(asdict, call.pairs)),
            "updates": policy.is_open,
            "needs_token": policy.token is not None,
            "formats": labels(FILLABLE),
            "suffixes": FILLABLE_SUFFIXES,
            "max_file_bytes": MAX_FILE_BYTES,
        }
    )


async def _texts(call: Call) -> web.Response:
    texts = await list_texts(call.gateway, call.fields.upload("file"), call.pairs[0])
    return json_response([{"text": one.text, "format": one.format} for one in texts])


async def _file(call: Call) -> web.Response:
    chosen = load_object(call.fields.optional("chosen") or "{}")
    if not review.are_texts(list(chosen.values())):
        raise RequestError("bad_request", '"chosen" must map source text to target text')
    upload = call.fields.upload("file")
    fills = call.fields.switch("fill", default=True)
    policy = Policy(call.min_confidence, fills=fills, reviewed=review.reviewed_texts(call))
    translated, withheld = await translate_file(call.gateway, upload, call.pairs[0], chosen, policy)
    response = file_response(translated)
    response.headers["Withheld-Count"] = str(withheld)
    return response


def _error_response(error: RequestError) -> web.Response:
    return json_response({"error": {"code": error.code, "message": str(error)}}, http_status(error))


API = Api(
    {
        "GET /": _page,
        "GET /page/{name}": _page,
        "POST /api": _request,
        "GET /api/settings": _settings,
        "POST /api/texts": _texts,
        "POST /api/file": _file,
        **review.ROUTES,
    },
    _error_response,
    reads_own_body=True,
)
