"""`slicelens/slice`, `slicelens/remove` and `slicelens/clear`."""

from slicelens.lsp.connection import JsonText
from slicelens.lsp.request import Request
from slicelens.queries.query import answer


def slice_(request: Request) -> JsonText | None:
    include, union = request.included_paths(), request.session.union
    if not request.has_criterion:
        return request.to_json(union.answer(include))
    query = request.query()
    if query is None:
        return None
    return request.to_json(
        union.add(query, include) if request.is_union else answer([query], include)
    )


def remove(request: Request) -> JsonText | None:
    """Removing what is not there changes nothing, so the request can be repeated."""
    include, union = request.included_paths(), request.session.union
    union.remove(request.params.get("id", int))
    return request.to_json(union.answer(include))


def clear(request: Request) -> None:
    request.session.union.clear()
