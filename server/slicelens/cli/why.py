"""`slicelens why`."""

import argparse
import sys

from slicelens.cli import common
from slicelens.render.explanation import render_explanation
from slicelens.workspace.explanations.why import explain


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
    places = [*arguments.criteria, arguments.about]
    with common.open_workspace(arguments, places) as workspace:
        *criteria, about = (common.find_criterion(workspace, arguments, text) for text in places)
        explanation = explain(workspace.queries(criteria, common.options_of(arguments)), about)
    if arguments.format == "json":
        common.print_json(explanation.to_json(common.addressing_of(arguments)))
    else:
        sys.stdout.write(render_explanation(explanation, about))
    return 0
