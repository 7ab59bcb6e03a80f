"""`slicelens/extract`."""

from slicelens.extraction.reduce import extract
from slicelens.lsp.request import Request
from slicelens.render.ranges import Json


def extract_(request: Request) -> Json | None:
    """The criterion's file comes first, then the others that hold part of the slice, then those
    that only had code removed. A file that is unchanged and outside the slice is left out."""
    queries = request.queries()
    criteria = [criterion for query in queries for criterion in query.criteria]
    if not criteria:
        return None
    sortable_by_path: dict[str, tuple[bool, bool, str, bytes]] = {}
    for workspace in dict.fromkeys(query.workspace for query in queries):
        own = [each for query in queries if query.workspace is workspace for each in query.criteria]
        extraction = extract(workspace, own)
        for path, text in extraction.texts.items():
            sliced = path in extraction.sliced
            if sliced or text != workspace.sources.document(path).data:
                sortable_by_path[path] = path != criteria[-1].path, not sliced, path, text
    uri = request.session.addressing.uri
    files = [
        {"uri": uri(path), "text": text.decode()}
        for *_, path, text in sorted(sortable_by_path.values())
    ]
    return {"files": files}
