"""`slicelens/why` and `slicelens/graph`."""

from slicelens.lsp.params import InvalidParamsError
from slicelens.lsp.request import Request
from slicelens.workspace.documents import Json
from slicelens.workspace.explanations.graph import slice_graph
from slicelens.workspace.explanations.why import explain


def why(request: Request) -> Json | None:
    if "about" not in request.params:
        raise InvalidParamsError("params.about must be a Location")
    queries = request.queries()
    if not queries:
        return None
    about = request.criterion(request.params.child("about"))
    return explain(queries, about).to_json(request.session.addressing)


def graph(request: Request) -> Json | None:
    limit = request.params.get("limit", int) if "limit" in request.params else None
    if limit is not None and limit < 1:
        raise InvalidParamsError("params.limit must be at least 1")
    queries = request.queries()
    return slice_graph(queries, limit).to_json(request.session.addressing) if queries else None
