"""The treatments of jumps that the PPDG is compared with. The default path never imports this."""

from collections.abc import Callable

from slicelens.graphs.control_dependence import Guards, augmented_successors, control_dependences
from slicelens.graphs.control_flow import ControlFlow
from slicelens.ir import ops
from slicelens.ir.function import Function


def pdg_guards(function: Function, flow: ControlFlow) -> Guards:
    """Ottenstein and Ottenstein. Nothing depends on a jump, which is unsound."""
    return control_dependences(function, flow, flow.successors, flow.successors)


def augmented_guards(function: Function, flow: ControlFlow) -> Guards:
    """Ball and Horwitz: the usual definition, in the augmented graph."""
    successors = augmented_successors(flow)
    return control_dependences(function, flow, successors, successors)


def arc_deleting_guards(function: Function, flow: ControlFlow) -> Guards:
    """Algorithm 1 of the paper on unconditional jumps: a jump that depends on another with the same
    destination loses all its guards."""
    guards = augmented_guards(function, flow)
    destinations = {
        node: function.labels[node][0] for node, op in enumerate(function.ops) if op == ops.JUMP
    }
    for node, destination in destinations.items():
        if any(g != node and destinations.get(g) == destination for g in guards[node]):
            guards[node] = ()
    return guards


VARIANTS: dict[str, Callable[[Function, ControlFlow], Guards]] = {
    "pdg": pdg_guards,
    "apdg": augmented_guards,
    "arc-deleting": arc_deleting_guards,
}
