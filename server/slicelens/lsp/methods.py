"""The requests that the server answers. `capabilities.py` announces the standard ones."""

from slicelens.lsp import actions, explanations, extract, hover, impact, slices, traces
from slicelens.lsp.request import Method

METHODS = {
    "slicelens/slice": Method(slices.slice_),
    "slicelens/extract": Method(extract.extract_, scope="workspace", waits=True),
    "slicelens/remove": Method(slices.remove, union=True),
    "slicelens/adjust": Method(slices.adjust, union=True),
    "slicelens/clear": Method(slices.clear, union=True),
    "slicelens/trace": Method(traces.trace, scope="workspace", waits=True),
    "slicelens/impact": Method(impact.impact, waits=True, activity="Finding the impact"),
    "slicelens/why": Method(explanations.why, scope="workspace", activity="Explaining"),
    "slicelens/graph": Method(explanations.graph),
    "textDocument/hover": Method(hover.hover),
    "textDocument/prepareCallHierarchy": Method(traces.prepare_call_hierarchy, waits=True),
    "callHierarchy/incomingCalls": Method(traces.incoming_calls, waits=True),
    "callHierarchy/outgoingCalls": Method(traces.outgoing_calls, waits=True),
    "textDocument/codeAction": Method(actions.code_actions),
    "workspace/executeCommand": Method(actions.execute_command, waits=True),
}
