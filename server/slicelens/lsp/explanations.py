"""`slicelens/why` and `slicelens/graph`."""

from slicelens.explanations.graph import slice_graph
from slicelens.explanations.why import explain
from slicelens.lsp.params import InvalidParamsError
from slicelens.lsp.request import Request
from slicelens.render.explanation_json import explanation_json, graph_json
from slicelens.render.ranges import Json


def why(request: Request) -> Json | None:
    if "about" not in request.params:
        raise InvalidParamsError("params.about must be a Location")
    queries = request.queries()
    if not queries:
        return None
    about = request.criterion(request.params.child("about"))
    return explanation_json(explain(queries, about), request.session.addressing)


def graph(request: Request) -> Json | None:
    limit = request.params.get("limit", int) if "limit" in request.params else None
    if limit is not None and limit < 1:
        raise InvalidParamsError("params.limit must be at least 1")
    queries = request.queries()
    return graph_json(slice_graph(queries, limit), request.session.addressing) if queries else None
