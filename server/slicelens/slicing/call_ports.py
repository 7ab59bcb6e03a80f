"""How a port on one side of a call looks from the other side."""

from slicelens.memory.bit_sets import either
from slicelens.memory.call_graph import Group
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.walk import CONTROL_PORT, MEMORY, RAISED_PORT, RESULT_PORT, Port, memory_port


def touched_part(summaries: Summaries, function: int, port: Port) -> Port | None:
    """Of a memory port, the regions that the function may write, or forward may read."""
    if port.slot != MEMORY:
        return port
    options, linkage = summaries.options, summaries.linkage
    effects = linkage.effects
    touched = effects.reads(function) if options.forward else effects.writes(function)
    if options.forward and not options.fields:
        touched = linkage.regions.whole_objects(touched)
    bits = port.bits & touched if touched else 0
    return memory_port(touched if bits == touched else bits) if bits else None


def callback_ports(summaries: Summaries, site: CallSite, port: Port) -> list[Port]:
    """The ports of a function that the callee calls in some unknown way, as `qsort` does its
    comparator. Any of its outputs may matter to any output of the call."""
    if summaries.options.forward:
        return [port] if port.slot == MEMORY else [CONTROL_PORT]
    return [RESULT_PORT, RAISED_PORT, memory_port(either(site.reads, port.bits))]


def variadic_ports(
    summaries: Summaries, function: int, group: Group, ports: list[Port]
) -> list[Port]:
    """The further arguments that a variadic function's last parameter stands for."""
    facts = summaries.linkage.points_to.facts
    if summaries.options.forward or not facts[function].variadic:
        return []
    most = max((len(facts[f].calls[i].arguments) for f, i in group.sites), default=0)
    return summaries.extra_arguments(function, ports, most)
