"""`slicelens trace`."""

import argparse
import sys

from slicelens.cli import common
from slicelens.explanations.trace import BRIEF_LIMIT, DEFAULT_LIMIT, Node, Tracer
from slicelens.queries.query import queries_for
from slicelens.render.explanation_trace import render_trace, trace_json
from slicelens.runtime.errors import InputError
from slicelens.slicing.options import CARRIED, GRADES, Options

_DEFAULT_DEPTH = 3


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("criterion", metavar="CRITERION", help=common.CRITERION_HELP)
    parser.add_argument(
        "--direction",
        choices=("backward", "forward"),
        default="backward",
        help="to the value's sources, or to its uses (default: backward)",
    )
    parser.add_argument(
        "--depth",
        type=int,
        default=_DEFAULT_DEPTH,
        metavar="N",
        help=f"list N levels of the tree (default: {_DEFAULT_DEPTH})",
    )
    parser.add_argument(
        "--limit",
        type=int,
        metavar="N",
        help=f"list at most N children of a step (default: {DEFAULT_LIMIT}; in text,"
        f" {BRIEF_LIMIT} below the first level)",
    )
    parser.add_argument(
        "--grade",
        choices=GRADES,
        default=CARRIED,
        help="value leaves out the steps that happen at another time (default: carried)",
    )
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="(default: text)"
    )
    common.add_workspace_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.depth < 0:
        raise InputError(f"the depth must be 0 or more, not {arguments.depth}")
    if arguments.limit is not None and arguments.limit < 1:
        raise InputError(f"the limit must be 1 or more, not {arguments.limit}")
    limit = arguments.limit or DEFAULT_LIMIT
    brief = arguments.format == "text" and arguments.limit is None
    options = Options(forward=arguments.direction == "forward", grade=arguments.grade)
    with common.open_workspace(arguments, [arguments.criterion]) as workspace:
        criterion = common.find_criterion(workspace, arguments, arguments.criterion)
        tracer = Tracer(queries_for(workspace, [criterion], options)[0])
        if tracer.root is None:
            raise InputError(f"{arguments.criterion}: there is no value to trace here")
        top = tracer.grow(Node(tracer.root), arguments.depth, limit, brief=brief)
    if arguments.format == "json":
        common.print_json(trace_json(tracer, top, common.addressing_of(arguments)))
    else:
        sys.stdout.write(render_trace(tracer, top))
    return 0
