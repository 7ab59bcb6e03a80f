"""The report of `slicelens check` as JSON."""

from slicelens.queries.checking import Report
from slicelens.render.ranges import Json
from slicelens.render.slice_json import remark_json
from slicelens.render.uris import Addressing


def report_json(report: Report, addressing: Addressing) -> Json:
    lists = {
        "approximated": report.approximated,
        "failed": report.failed,
        "outside": report.outside,
    }
    return {
        "functions": report.functions,
        "exact": report.exact,
        **{
            name: [remark_json(remark, addressing, "reason") for remark in remarks]
            for name, remarks in lists.items()
        },
        "files": report.files,
        "bytes": report.analysed_bytes,
        "skipped": [
            {"uri": addressing.uri(path), "bytes": size, "kind": kind}
            for path, size, kind in report.skipped
        ],
    }
