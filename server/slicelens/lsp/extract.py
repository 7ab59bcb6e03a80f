"""`slicelens/extract`."""

from slicelens.extraction.reduce import extract
from slicelens.lsp.request import Request
from slicelens.render.ranges import Json


def extract_(request: Request) -> Json | None:
    """The criterion's file comes first, then those with part of the slice, then the emptied."""
    queries = request.queries()
    criteria = [criterion for query in queries for criterion in query.criteria]
    if not criteria:
        return None
    ranked: dict[str, tuple[bool, bool, str, bytes]] = {}
    for workspace in dict.fromkeys(query.workspace for query in queries):
        own = [each for query in queries if query.workspace is workspace for each in query.criteria]
        extraction = extract(workspace, own)
        for path, text in extraction.texts.items():
            sliced = path in extraction.sliced
            if sliced or text != workspace.sources.document(path).data:
                ranked[path] = path != criteria[-1].path, not sliced, path, text
    uri = request.session.addressing.uri
    files = [
        {"uri": uri(path), "text": text.decode()} for *_, path, text in sorted(ranked.values())
    ]
    return {"files": files}
