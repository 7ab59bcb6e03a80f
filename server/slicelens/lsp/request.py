"""What a handler is given: a request's parameters, and their conversion to engine queries."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

from slicelens.files.languages import language_of
from slicelens.indexing.criteria import Criterion
from slicelens.lsp.connection import JsonText
from slicelens.lsp.params import InvalidParamsError, Params
from slicelens.lsp.session import Session
from slicelens.queries.cost_meter import CostMeter
from slicelens.queries.query import Query, queries_for
from slicelens.queries.results import Slice
from slicelens.render.slice_json import slice_text
from slicelens.runtime.errors import InputError
from slicelens.slicing.options import GRADES, Options


class Request:
    """One request from the client. It is about a criterion, the session's union, or both:

    {textDocument, position}                 that criterion alone
    {"union": true}                          the union as it is
    {textDocument, position, "union": true}  the union and that criterion
    """

    def __init__(
        self, session: Session, params: Params, scope: str = "function", union: bool = False
    ) -> None:
        self.session = session
        self.params = params
        self.asked: list[Query] = []
        """The queries last built from it. After a provisional answer, background work indexes
        their languages first."""
        self._default_scope = scope
        self._always_union = union
        # Read now, so that a bad value is refused before the handler changes the union.
        self._with_overview = params.get("overview", bool, False)
        self._meter: CostMeter | None = None

    @property
    def is_preview(self) -> bool:
        """It asks for something to show while the same request without `preview` is waiting."""
        return self.params.get("preview", bool, False)

    @property
    def is_union(self) -> bool:
        return self._always_union or (self.params.get("union", bool, False) and not self.is_preview)

    @property
    def has_criterion(self) -> bool:
        return not self.is_union or any(key in self.params for key in ("position", "range"))

    @property
    def is_function_scope(self) -> bool:
        if self.is_union and not self.session.union.is_function_scope:
            return False
        return not self.has_criterion or self.options().function_scope

    def options(self) -> Options:
        scopes = sorted(("function", "workspace"), key=lambda scope: scope != self._default_scope)
        return Options(
            forward=self.params.choice("direction", ("backward", "forward")) == "forward",
            thin=self.params.get("thin", bool, False),
            function_scope=self.params.choice("scope", scopes) == "function" or self.is_preview,
            grade=self.params.choice("grade", GRADES[::-1]),
            depth=self.depth(),
        )

    def depth(self) -> int | None:
        depth = self.params.get("depth", int) if "depth" in self.params else None
        if depth is not None and depth < 0:
            raise InvalidParamsError("params.depth must not be negative")
        return depth

    def queries(self) -> list[Query]:
        """What is asked about: the criterion, the union, or both. Empty if that is nothing."""
        query = self.query() if self.has_criterion else None
        self.asked = (self.session.union.queries() if self.is_union else []) + (
            [query] if query else []
        )
        return self.asked

    def query(self) -> Query | None:
        """For the cursor or selection alone. None where there is nothing to slice."""
        options, criterion = self.options(), self.required_criterion()
        target = self.criterion(self.params.child("to")) if "to" in self.params else None
        if criterion is None or ("to" in self.params and target is None):
            return None
        workspace = self.session.workspace(criterion.path)
        if target is not None and self.session.workspace(target.path) is not workspace:
            raise InputError("the two ends of a chop must be in the same workspace")
        self.asked = queries_for(workspace, [criterion], options, [target] if target else [])
        return self.asked[0]

    def required_criterion(self) -> Criterion | None:
        """For what a user has asked for. In a file that is not analysed, such as a C++ header, it
        raises `InputError` with the reason. A hover or a code action is better left unanswered."""
        switches = self._switch_on()
        criterion = self.criterion(self.params)
        path = self.session.path(self.params.document_uri()) if criterion is None else None
        if path is not None:
            record = self.session.workspace(path).index(language_of(path)).record(path)
            if record.outline.refusal:
                raise InputError(f"{os.path.basename(path)}: {record.outline.refusal}")
        return criterion and criterion._replace(switches=switches)

    def _switch_on(self) -> tuple[str, ...]:
        """Makes the code at the cursor active, if the configuration hides it."""
        document = self.session.document(self.params.document_uri())
        if document is None:
            return ()
        if "range" in self.params:
            line = document.line_of(self.session.span(document, self.params.child("range"))[0])
        else:
            line = self.params.position("position")[0]
        switches = self.session.workspace(document.path).switch_on(document.path, line + 1)
        if switches and self.is_union:
            raise InputError(
                "the slices of a union share one configuration, which switches this code off: "
                f"list {', '.join(switches)} under `unknown` in slicelens.toml"
            )
        return switches

    def criterion(self, place: Params) -> Criterion | None:
        """At a `Location`, a `TextDocumentPositionParams`, or a `Position` in `textDocument`."""
        uri = place.get("uri", str) if "uri" in place else None
        uri = uri or (place if "textDocument" in place else self.params).document_uri()
        if "line" in place:
            place = Params({"position": place.json})
        position = None if "range" in place else place.position("position")
        document = self.session.document(uri)
        if document is None:
            return None
        finder = self.session.workspace(document.path).finder(document.path)
        if position is not None:
            if position[0] >= len(document.line_starts):
                return None
            return finder.at_cursor(document.offset(*position, self.session.addressing.encoding))
        return finder.in_selection(*self.session.span(document, place.child("range")))

    def included_paths(self) -> list[str]:
        return [path for uri in self.params.strings("include") if (path := self.session.path(uri))]

    def start_counting(self) -> None:
        """Start measuring the time and work that the result reports under `stats`."""
        self._meter = CostMeter(self._functions_built)

    def to_json(self, result: Slice | None) -> JsonText | None:
        if result is None:
            return None
        if self._meter is not None:
            self._meter.close(result)
        return JsonText(slice_text(result, self.session.addressing, self._with_overview))

    def _functions_built(self) -> int:
        return sum(workspace.functions_built for workspace in self.session.workspaces.values())


class Method(NamedTuple):
    """A handler runs on the analysis thread, and returns JSON. It may be run again from the start,
    for a provisional answer or after a change, so it should alter nothing before its last step."""

    handle: Callable[[Request], Any]
    scope: str = "function"
    """The scope if the parameters name none. In workspace scope a request waits for the index."""
    waits: bool = False
    """It waits for the index in any scope, so its answer is never provisional."""
    union: bool = False
    """It is about the union, whatever the parameters say."""
    activity: str = ""
    """What its progress bar says, if its own work may take long and not just the indexing."""
