"""XML-RPC's calls and responses, safe from whatever a client sends."""

import re
import xmlrpc.client
from typing import Any
from xml.parsers import expat

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.limits import MAX_JSON_DEPTH

_MAX_ELEMENT_DEPTH = 3 * MAX_JSON_DEPTH
"""The deepest nesting of XML elements. Each level of nested values takes three elements."""
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def parse_call(body: bytes) -> tuple[str, tuple[Any, ...]]:
    """The method's name and its arguments."""
    try:
        _check_structure(body)
        arguments, method = xmlrpc.client.loads(body)
    except RequestError:
        raise
    except Exception as error:  # xmlrpc.client raises many kinds of error on a malformed call.
        cause = f": {error}" if isinstance(error, expat.ExpatError) else ""
        raise RequestError("bad_request", f"not an XML-RPC call{cause}") from None
    return method or "", arguments


def xml_response(value: Any, status: int = 200) -> web.Response:
    values = value if isinstance(value, xmlrpc.client.Fault) else (value,)
    text = xmlrpc.client.dumps(values, methodresponse=True)
    # An XML parser would turn a bare CR into LF.
    text = _NOT_XML.sub("\ufffd", text).replace("\r", "&#13;")
    return web.Response(text=text, status=status, content_type="text/xml")


def _check_structure(body: bytes) -> None:
    """Refuses deep nesting, and a DOCTYPE, whose entities could expand without bound."""
    depth = 0

    def step(change: int) -> None:
        nonlocal depth
        if (depth := depth + change) > _MAX_ELEMENT_DEPTH:
            raise RequestError("too_large", f"values are nested more than {MAX_JSON_DEPTH} deep")

    def refuse_entities(*_: object) -> None:
        raise RequestError("bad_request", "a call may not have a DOCTYPE")

    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda *_: step(1)
    parser.EndElementHandler = lambda _: step(-1)
    parser.StartDoctypeDeclHandler = refuse_entities
    parser.Parse(body, True)
