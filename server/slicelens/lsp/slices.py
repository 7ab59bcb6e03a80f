"""`slicelens/slice`, and the requests that change the union."""

from dataclasses import replace

from slicelens.lsp.connection import JsonText
from slicelens.lsp.request import Request
from slicelens.queries.query import answer
from slicelens.queries.results import Slice


def slice_(request: Request) -> JsonText | None:
    include, union = request.included_paths(), request.session.union
    if request.is_preview:
        return request.to_json(_preview(request))
    if not request.has_criterion:
        return request.to_json(union.answer(include))
    query = request.query()
    if query is None:
        return None
    return request.to_json(
        union.add(query, include) if request.is_union else answer([query], include)
    )


def _preview(request: Request) -> Slice | None:
    """The slice within the criterion's function. A chop has no preview: the path between its ends
    may lie in other functions."""
    query = request.query()
    if query is None or query.targets:
        return None
    return replace(answer([query]), complete=False)


def remove(request: Request) -> JsonText | None:
    """Removing what is not there changes nothing, so the request can be repeated."""
    include, union = request.included_paths(), request.session.union
    union.remove(request.params.get("id", int))
    return request.to_json(union.answer(include))


def adjust(request: Request) -> None:
    request.session.union.adjust(request.options())


def clear(request: Request) -> None:
    request.session.union.clear()
