"""The exact answer inside one function: reachability in a pushdown system, by saturation (post*).

It shares no code with the walks. An automaton accepts, from each node, the stacks with which the
node is reached, so loops that grow the stack need no healing.
"""

from slicelens.graphs.constraints import ASTERISK, BASE, CLOSE, EMPTY, OPEN
from slicelens.ir.details import ANY_KEY

BOTTOM = "⊥"
FINAL = "final"


def exactly_reachable(graph, start):
    """The nodes that flow edges lead back to."""
    transitions = {}  # From a state: a set of (top of the stack, state that accepts the rest).
    inherits = {}  # From a state: the nodes that have all its stacks.
    pending = [(start, BOTTOM, FINAL)]

    def inherit(state, node):
        if node not in inherits.setdefault(state, set()):
            inherits[state].add(node)
            pending.extend((node, *each) for each in transitions.get(state, ()))

    while pending:
        state, top, rest = pending.pop()
        if (top, rest) in transitions.setdefault(state, set()):
            continue
        transitions[state].add((top, rest))
        pending.extend((node, top, rest) for node in inherits.get(state, ()))
        for target, constraint, key in graph.flow_edges(state) if isinstance(state, int) else ():
            if constraint == EMPTY:
                pending.append((target, top, rest))
            elif constraint == OPEN:
                pending += [(target, key, (target, key)), ((target, key), top, rest)]
            elif constraint in (ASTERISK, BASE) or top == BOTTOM:
                pending.append((target, BOTTOM, FINAL))
            elif constraint == CLOSE:
                if top == key or ANY_KEY in (top, key):
                    inherit(rest, target)
            elif top != key or key == ANY_KEY:
                pending.append((target, top, rest))
    return {state for state in transitions if isinstance(state, int) and state < graph.size}
