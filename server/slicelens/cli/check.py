"""`slicelens check`."""

import argparse
import sys

from slicelens.cli import common
from slicelens.queries.checking import check
from slicelens.render.report_json import report_json
from slicelens.render.text import render_report


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("root", nargs="?", default=".", metavar="DIR", help="(default: .)")
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="(default: text)"
    )
    common.add_workspace_arguments(parser, root=False)


def run(arguments: argparse.Namespace) -> int:
    with common.open_workspace(arguments) as workspace:
        report = check(workspace)
    if arguments.format == "json":
        common.print_json(report_json(report, common.addressing_of(arguments)))
    else:
        sys.stdout.write(render_report(report))
    return 0
