"""`slicelens/trace`, and the same tree as a call hierarchy, for editors with no plugin."""

from functools import partial

from lsprotocol.types import SymbolKind

from slicelens.explanations.trace import DEFAULT_LIMIT, Node, Tracer
from slicelens.indexing.criteria import Criterion
from slicelens.lsp.params import InvalidParamsError, Params
from slicelens.lsp.request import Request
from slicelens.queries.query import Query
from slicelens.render.escapes import printable
from slicelens.render.explanation_trace import marks_of, trace_json
from slicelens.render.ranges import Json
from slicelens.slicing.options import GRADES, Options

_DEEPEST = 100
_LONGEST_NAME = 80
_LIMIT_FOR_HIERARCHY = 500
"""A call hierarchy has no way to ask for the rest."""


def trace(request: Request) -> Json | None:
    params, session = request.params, request.session
    depth, limit = params.get("depth", int, 1), params.get("limit", int, DEFAULT_LIMIT)
    if not 0 <= depth <= _DEEPEST:
        raise InvalidParamsError(f"params.depth must be between 0 and {_DEEPEST}")
    if limit < 1:
        raise InvalidParamsError("params.limit must be at least 1")
    if "id" in params:
        tracer, known = session.traces.find(params.get("id", str))
        top = Node(known.step, known.parent)
    else:
        forward = params.choice("direction", ("backward", "forward")) == "forward"
        options = Options(forward=forward, grade=params.choice("grade", GRADES[::-1]))
        confined = params.choice("scope", ("workspace", "function")) == "function"
        criterion = request.required_criterion()
        if criterion is None:
            return None
        tracer = _tracer_at(request, criterion, options, confined=confined)
        if tracer.root is None:
            return None
        top = Node(tracer.root)
    tracer.grow(top, depth, limit)
    return trace_json(tracer, top, session.addressing, partial(session.traces.name, tracer))


def prepare_call_hierarchy(request: Request) -> list[Json] | None:
    criterion = request.criterion(request.params)
    if criterion is None:
        return None
    tracer = _tracer_at(request, criterion, Options())
    return [_item(request, tracer, Node(tracer.root))] if tracer.root else None


def incoming_calls(request: Request) -> list[Json]:
    """The ranges are in the source's own file."""
    items = _children(request, forward=False)
    return [{"from": item, "fromRanges": [item["selectionRange"]]} for item in items]


def outgoing_calls(request: Request) -> list[Json]:
    """The ranges are in the file of the item that is asked about. Some editors go to them and
    not to the use, so they are the use's own wherever that is the same file."""
    asked = request.params.child("item")
    uri, own = asked.get("uri", str), asked.get("selectionRange", dict)
    return [
        {"to": item, "fromRanges": [item["selectionRange"] if item["uri"] == uri else own]}
        for item in _children(request, forward=True)
    ]


def _children(request: Request, *, forward: bool) -> list[Json]:
    """Where the direction changes, a new trace begins at the item."""
    asked = request.params.child("item")
    tracer, node = request.session.traces.find(asked.child("data").get("id", str))
    if tracer.query.options.forward != forward:
        place = Params({"uri": asked.get("uri", str), "range": asked.get("selectionRange", dict)})
        criterion = request.criterion(place) if node.parent else tracer.query.criteria[0]
        if criterion is None:
            return []
        tracer = _tracer_at(request, criterion, Options(forward=forward))
        if tracer.root is None:
            return []
        node = Node(tracer.root)
    if node.repeat:
        return []  # Some editors expand the whole tree at once.
    top = tracer.grow(Node(node.step, node.parent), 1, _LIMIT_FOR_HIERARCHY)
    return [_item(request, tracer, child) for child in top.children]


def _item(request: Request, tracer: Tracer, node: Node) -> Json:
    mention = node.step.mention
    location = request.session.addressing.location(mention.document, mention.span)
    name = mention.quote(_LONGEST_NAME) if node.parent else mention.text
    return location | {
        "name": printable(name),
        "kind": SymbolKind.Constant if node.step.leaf else SymbolKind.Variable,
        "detail": printable(
            "; ".join(filter(None, [mention.function_name, *marks_of(tracer, node)]))
        ),
        "selectionRange": location["range"],
        "data": {"id": request.session.traces.name(tracer, node)},
    }


def _tracer_at(
    request: Request, criterion: Criterion, options: Options, *, confined: bool = False
) -> Tracer:
    workspace = request.session.workspace(criterion.path)
    return Tracer(Query(workspace, (criterion,), options), confined=confined)
