"""`slicelens/impact`."""

import json

from slicelens.files.documents import encode
from slicelens.impact.analysis import impact_of
from slicelens.impact.git import changes_since
from slicelens.impact.patches import changes_in_patch
from slicelens.lsp.connection import JsonText
from slicelens.lsp.params import InvalidParamsError
from slicelens.lsp.request import Request
from slicelens.render.impact_json import impact_json
from slicelens.runtime.errors import InputError
from slicelens.workspace import Workspace


def impact(request: Request) -> JsonText:
    params = request.params
    if "diff" in params and "revision" in params:
        raise InvalidParamsError("params.diff and params.revision must not both be given")
    depth, with_slice = request.depth(), params.get("slice", bool, False)
    workspace = _workspace_of(request)
    if "diff" in params:
        changes = changes_in_patch(workspace, encode(params.get("diff", str)))
    else:
        changes = changes_since(workspace, params.get("revision", str, "HEAD"))
    found = impact_of(workspace, changes, depth, request.included_paths())
    text = json.dumps(impact_json(found, request.session.addressing))
    if with_slice:
        painted = request.to_json(found.slice)
        text = f'{text.removesuffix("}")}, "slice": {painted.text if painted else "null"}}}'
    return JsonText(text)


def _workspace_of(request: Request) -> Workspace:
    session = request.session
    named = "textDocument" in request.params and session.path(request.params.document_uri())
    if named:
        return session.workspace(named)
    if "" not in session.workspaces:
        raise InputError("no folder is open: open one, or a source file of the project")
    return session.workspaces[""]
