"""`slicelens slice`."""

import argparse
import sys
from collections.abc import Callable
from importlib import import_module

from slicelens.cli import common
from slicelens.ir.declarations import Kind
from slicelens.queries.cost_meter import CostMeter
from slicelens.queries.query import Query, answer, queries_for
from slicelens.queries.results import Slice
from slicelens.render.brief import render_brief
from slicelens.render.escapes import printable
from slicelens.render.slice_json import slice_text
from slicelens.render.text import render_slice
from slicelens.runtime.errors import InputError

Format = Callable[[argparse.Namespace, list[Query], Slice], None]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("criteria", nargs="+", metavar="CRITERION", help=common.CRITERION_HELP)
    common.add_slicing_arguments(parser)
    parser.add_argument(
        "--to", metavar="CRITERION", help="the chop: only what carries the criterion to this one"
    )
    parser.add_argument(
        "--each",
        action="store_true",
        help="one slice for each criterion, and not their union; as JSON, one to a line",
    )
    parser.add_argument("--format", choices=FORMATS, default="text", help="(default: text)")
    length = parser.add_mutually_exclusive_group()
    length.add_argument(
        "--brief",
        action="store_true",
        help="list the nearest code first, and sum up the rest (default on a terminal)",
    )
    length.add_argument(
        "--full",
        action="store_true",
        help="list every function of the slice, by file and line (default in a pipe)",
    )
    common.add_workspace_arguments(parser)
    common.add_algorithm_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.each and arguments.format not in ("text", "json"):
        raise InputError("--each gives text or JSON, since the other formats hold one slice")
    ends = [] if arguments.to is None else [arguments.to]
    with common.open_workspace(arguments, arguments.criteria + ends) as workspace:
        meter = CostMeter(lambda: workspace.functions_built)
        criteria = common.find_criteria(workspace, arguments, *arguments.criteria)
        targets = common.find_criteria(workspace, arguments, *ends)
        for group in [[each] for each in criteria] if arguments.each else [criteria]:
            queries = queries_for(workspace, group, common.options_of(arguments), targets)
            result = meter.close(answer(queries))
            with common.without_progress(workspace):
                if arguments.each and arguments.format == "text":
                    text = printable(" ".join(group[0].text.split()))
                    print(
                        "\n" * (group[0] is not criteria[0])
                        + f"== {common.place_of(group[0])}: {text}"
                    )
                FORMATS[arguments.format](arguments, queries, result)
            meter = CostMeter(lambda: workspace.functions_built)
    return 0


def _print_text(arguments: argparse.Namespace, queries: list[Query], result: Slice) -> None:
    brief = arguments.brief or (sys.stdout.isatty() and not arguments.full)
    render = render_brief if brief else render_slice
    sys.stdout.write(render(result, colour=common.wants_colour()))
    if arguments.to is not None and not any(file.ranges for file in result.files):
        print("Nothing flows from the criterion to that of --to. Try them the other way round.")
    kinds = {each.kind for criterion in result.criteria for each in criterion.declarations}
    if kinds == {Kind.CONSTANT} and arguments.direction == "backward" and arguments.to is None:
        print("No code decides a constant. For its uses, give --direction forward.")


def _print_json(arguments: argparse.Namespace, queries: list[Query], result: Slice) -> None:
    print(slice_text(result, common.addressing_of(arguments)))


def _exported(name: str) -> Format:
    """A format from `exports`, which is imported only on use to keep start-up quick."""
    return lambda *given: getattr(import_module("slicelens.cli.exports"), name)(*given)


FORMATS: dict[str, Format] = {
    "text": _print_text,
    "json": _print_json,
    "html": _exported("print_page"),
    "dot": _exported("print_dot"),
    "graphml": _exported("print_graphml"),
}
