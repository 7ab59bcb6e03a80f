"""The impact of a change as JSON, in the form that docs/cli.md describes."""

from slicelens.impact.results import Impact
from slicelens.render.ranges import Json
from slicelens.render.slice_json import remark_json
from slicelens.render.uris import Addressing


def impact_json(impact: Impact, addressing: Addressing) -> Json:
    return {
        "changes": [addressing.location(*place) for place in impact.changes],
        "functions": [
            {
                "name": each.name,
                "location": addressing.location(each.document, each.span),
                "distance": each.distance,
                "grade": each.grade,
                "test": each.is_test,
                "runsChange": each.runs_change,
            }
            for each in impact.functions
        ],
        "removed": [
            {"name": each.message, "uri": addressing.uri(each.document.path)}
            for each in impact.removed
        ],
        "complete": impact.complete,
        "assumptions": [remark_json(each, addressing, "message") for each in impact.assumptions],
        "frontier": [remark_json(each, addressing, "name") for each in impact.frontier],
    }
