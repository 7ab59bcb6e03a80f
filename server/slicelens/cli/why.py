"""`slicelens why`."""

import argparse
import sys

from slicelens.cli import common
from slicelens.explanations.why import explain
from slicelens.queries.query import queries_for
from slicelens.render.explanation import render_explanation
from slicelens.render.explanation_json import explanation_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("criteria", nargs="+", metavar="CRITERION", help=common.CRITERION_HELP)
    parser.add_argument(
        "--about",
        required=True,
        metavar="PLACE",
        help="the code to explain, written like a criterion",
    )
    common.add_slicing_arguments(parser)
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="(default: text)"
    )
    common.add_workspace_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    options = common.options_of(arguments)
    places = [*arguments.criteria, arguments.about]
    with common.open_workspace(arguments, places) as workspace:
        criteria = common.find_criteria(workspace, arguments, *arguments.criteria)
        about = common.find_criterion(workspace, arguments, arguments.about)
        explanation = explain(queries_for(workspace, criteria, options), about)
    if arguments.format == "json":
        common.print_json(explanation_json(explanation, common.addressing_of(arguments)))
    else:
        sys.stdout.write(render_explanation(explanation, about, options))
    return 0
