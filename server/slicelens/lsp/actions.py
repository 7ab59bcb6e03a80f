"""Slicing for editors with no plugin: code actions choose a slice, and diagnostics fade the rest.

Only open files get diagnostics, since editors list those of other files among the problems.
"""

from lsprotocol.types import DiagnosticSeverity, DiagnosticTag

from slicelens.explanations.mentions import excerpt
from slicelens.lsp.params import InvalidParamsError
from slicelens.lsp.request import Request
from slicelens.lsp.session import Session
from slicelens.queries.results import Slice
from slicelens.queries.union import Union
from slicelens.render.ranges import Json, ranges_json
from slicelens.runtime.errors import InputError

SLICE, ADD, CLEAR = COMMANDS = (
    "slicelens.showSlice",
    "slicelens.extendSlice",
    "slicelens.hideSlice",
)

_LONGEST_NAME = 30
_LIMITS: dict[str, Json] = {
    "": {},
    ": value only": {"grade": "value"},
    ": this function only": {"scope": "function"},
    ": value only, in this function": {"grade": "value", "scope": "function"},
}
"""A diagnostic has one level of fading, so a narrower slice is an action of its own."""
_OPTIONS = ("direction", "scope", "thin", "grade", "depth")
_FADING_DIAGNOSTIC = {
    "severity": DiagnosticSeverity.Hint,
    "tags": [DiagnosticTag.Unnecessary],
    "source": "slicelens",
    "message": "Not in the slice",
}


def code_actions(request: Request) -> list[Json]:
    """Editors ask at each move of the cursor, so this looks at the cursor's function alone."""
    session, params = request.session, request.params
    # A client that asks for certain kinds is about to apply them, on saving for example.
    if session.settings.plugin or params.child("context").strings("only"):
        return []
    faded, actions = _faded_slice_of(session), []
    if criterion := request.criterion(params):
        name = excerpt(criterion.document, criterion.span, _LONGEST_NAME)
        place = {key: params.json.get(key) for key in ("textDocument", "range")}
        for suffix, limits in _LIMITS.items():
            for direction in ("backward", "forward"):
                argument = place | limits | {"direction": direction}
                actions.append(_command(f"Slice {direction} from {name}{suffix}", SLICE, argument))
        if faded.union:
            actions.append(_command(f"Add {name} to the slice", ADD, place | faded.options))
    if faded.union:
        actions.append(_command("Clear the slice", CLEAR))
    return actions


def execute_command(request: Request) -> None:
    """Carry out the code action that the user picked."""
    faded = _faded_slice_of(request.session)
    command = request.params.choice("command", COMMANDS)
    if command == CLEAR:
        faded.show(Union(), None)
        return
    arguments = request.params.children("arguments")
    if len(arguments) != 1:
        raise InvalidParamsError(f"{command} takes one argument, as slicelens/slice does")
    query = Request(request.session, arguments[0], "workspace").query()
    if query is None:
        raise InputError("there is nothing to slice here")
    union = faded.union if command == ADD else Union()
    faded.show(union, union.add(query, list(request.session.addressing.opened)))
    faded.options = {key: arguments[0].json[key] for key in _OPTIONS if key in arguments[0]}


def _command(title: str, command: str, *arguments: Json) -> Json:
    return {"title": title, "command": command, "arguments": list(arguments)}


class _FadedSlice:
    """The slice that the code actions chose, shown as one diagnostic for each range outside it.

    Editors fade code that is tagged as unnecessary. This is one of the session's listeners, so it
    is called after each change, and publishes the slice again.
    """

    def __init__(self, session: Session) -> None:
        self.union = Union()
        self.options: Json = {}
        """Those of the latest criterion, which one that is added takes over."""
        self._session = session
        self._published: dict[str, Json] = {}
        session.unions.append(self.union)

    def __call__(self) -> None:
        self.show(self.union, self.union.answer(list(self._session.addressing.opened)))

    def show(self, union: Union, result: Slice | None) -> None:
        """Make `union` the current one, and publish the diagnostics that have changed."""
        session, addressing = self._session, self._session.addressing
        session.unions[session.unions.index(self.union)] = union
        self.union = union
        current: dict[str, Json] = {}
        for file in result.files if result else []:
            if file.document.path in addressing.opened:
                uri, version = addressing.opened[file.document.path]
                ranges = ranges_json(file.document, file.dimmed, addressing.encoding)
                diagnostics = [{"range": each} | _FADING_DIAGNOSTIC for each in ranges]
                current[uri] = {"uri": uri, "version": version, "diagnostics": diagnostics}
        emptied = {uri: {"uri": uri, "diagnostics": []} for uri in self._published}
        for uri, params in (emptied | current).items():
            if params != self._published.get(uri):
                session.connection.notify("textDocument/publishDiagnostics", params)
        self._published = current


def _faded_slice_of(session: Session) -> _FadedSlice:
    """The session's one instance, which is made on first use."""
    for listener in session.listeners:
        if isinstance(listener, _FadedSlice):
            return listener
    session.listeners.append(faded := _FadedSlice(session))
    return faded
