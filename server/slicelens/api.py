"""The public Python API, which docs/cli.md describes."""

import json
from dataclasses import fields

from slicelens import workspace
from slicelens.indexing.criteria import Criterion
from slicelens.queries.cost_meter import CostMeter
from slicelens.queries.named import Name, criteria_named
from slicelens.queries.query import answer, queries_for
from slicelens.queries.results import Slice
from slicelens.render.ranges import Json
from slicelens.render.slice_json import slice_text
from slicelens.render.uris import Addressing
from slicelens.runtime.errors import InputError
from slicelens.slicing.options import Options


class Result(Slice):
    """A slice that can give its own JSON form."""

    def to_json(self) -> Json:
        result: Json = json.loads(slice_text(self, Addressing()))
        return result


class Workspace(workspace.Workspace):
    """One or more folders of source code to slice.

    result = Workspace("examples/checkout").slice("main.c:22:bill.parcels")
    result.to_json()["files"]
    """

    def find(self, text: str) -> list[Criterion]:
        """All the criteria that a name such as `argument:printf:2` means, to slice one by one."""
        return [self.criterion(text)] if Name.parse(text) is None else criteria_named(self, text)

    def slice(self, *criteria: str | Criterion, options: Options | None = None) -> Result:
        """The union of the criteria's slices. A string is as on the command line, with its file
        relative to the root."""
        if not criteria:
            raise InputError("a slice needs a criterion")
        meter = CostMeter(lambda: self.functions_built)
        found = [
            one
            for each in criteria
            for one in (self.find(each) if isinstance(each, str) else [each])
        ]
        result = meter.close(answer(queries_for(self, found, options or Options())))
        return Result(*(getattr(result, field.name) for field in fields(result)))
