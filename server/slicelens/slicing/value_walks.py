"""The walks that find the `value` grade. They differ from the plain ones only at branches."""

from collections.abc import Iterable
from typing import Final

from slicelens.graphs.constraints import Stack
from slicelens.graphs.control_dependence import wraps_one_value
from slicelens.graphs.control_flow import ControlFlow
from slicelens.graphs.function_graph import passes_stack
from slicelens.ir import ops
from slicelens.memory.bit_sets import either
from slicelens.slicing.backward import BackwardWalk
from slicelens.slicing.forward import ForwardWalk
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.walk import MEMORY, RAISED_PORT, RESULT, CallSummaries, Port

_MOST_BLOCKS: Final = 600
"""Each branch costs a pass over its function. In a larger one, all that it guards is `value`."""


class BackwardValueWalk(BackwardWalk):
    """Follows only the guards that can change a value at the anchors.

    Those are the criterion; in a caller, the call; and in a callee, its normal return. `summaries`
    are of such walks. Where a call's exception can lead to an anchor, `plain` ones serve instead.
    """

    def __init__(
        self,
        linked: LinkedFunction,
        summaries: CallSummaries,
        plain: CallSummaries,
        anchors: Iterable[int],
    ) -> None:
        super().__init__(linked, summaries)
        self._plain = plain
        self.guards, self._caught_calls, self._kept = linked.graph.value_guards(anchors)

    def may_matter(self, node: int) -> bool:
        flow = self.graph.flow
        return flow is None or self._kept is None or bool(self._kept[flow.block_of(node)])

    def enter(self, port: Port) -> None:
        exit_node = self.graph.size - 1
        if port.slot == RESULT:
            self.reach(exit_node, port.stack)
        elif port.slot == MEMORY and not self.linked.ends_process:
            self.reach_memory(self.graph.memory[exit_node], port.bits)

    def summaries_at(self, site: CallSite) -> CallSummaries:
        # What a thread has stored stays, however it ends.
        if site.node in self._caught_calls or self.graph.calls[site.node].concurrent:
            return self._plain
        return self.summaries

    def resume_call(self, call: int, ports: list[Port] | None) -> None:
        node = self.linked.call_nodes[call]
        self.calls.add(node)
        if not self.thin:
            self.reach_guards(node)
        super().resume_call(call, ports)


class ForwardValueWalk(ForwardWalk):
    """From a branch it goes to the values that differ after it, and not to all that it guards."""

    def __init__(self, linked: LinkedFunction, summaries: CallSummaries) -> None:
        super().__init__(linked, summaries)
        self._updates_fields = ops.UPDATE in linked.graph.ops

    def follow_control(self, predicate: int) -> None:
        graph, flow = self.graph, self.graph.flow
        if flow is None or flow.end > _MOST_BLOCKS:
            super().follow_control(predicate)
            return
        block = flow.block_of(predicate)
        successors = flow.successors[block]
        if graph.ops[predicate] == ops.JUMP:
            successors = list(dict.fromkeys([*successors, flow.skipped_to[block]]))
        if predicate != flow.starts[block + 1] - 1 or len(successors) < 2:
            return
        values, memory, undecided = graph.divergence(flow).after(block, successors)
        for source, user, blocks in values:
            op = graph.ops[user]
            if op != ops.CALL:
                for stack in (
                    self._changed_parts(flow, source, blocks) if passes_stack(op) else [()]
                ):
                    self.reach(user, stack)
                continue
            for position, operand in enumerate(graph.sources[user]):
                if operand == source:
                    self.pass_argument(self.linked.site(user), source, position, ())
        for user, blocks in memory:
            self._differ_at(user, self._written_in(flow, blocks))
        if undecided and self.linked.leaving:
            before_end = {block, *undecided}
            if any(flow.block_of(node) in before_end for node in self.linked.leaving):
                self.exits.append(RAISED_PORT)
            if any(flow.block_of(node) in before_end for node in self.linked.observed):
                self.exit_bits |= self._written_in(flow, undecided)

    def _changed_parts(self, flow: ControlFlow, value: int, blocks: list[int]) -> list[Stack]:
        """If the blocks assign only `p.x`, the other fields of `p` do not differ."""
        graph, function = self.graph, self.linked.body.function
        if not self.fields or not self._updates_fields:
            return [()]
        parts: list[Stack] = []
        pending, seen, inside = [value], {value}, set(blocks)
        while pending:
            node = pending.pop()
            op, sources = graph.ops[node], graph.sources[node]
            if flow.block_of(graph.position(node)) not in inside:
                continue
            if op == ops.UPDATE:
                keys, part = [function.names[node]], sources[1]
                while graph.ops[part] == ops.BUILD and wraps_one_value(function, part):
                    keys.append(function.composites[part].keys[0])
                    part = graph.sources[part][0]
                parts.append(tuple(keys))
                sources = sources[:1]
            elif op != ops.PHI and (graph.guards[node] or not passes_stack(op)):
                return [()]
            pending += [source for source in sources if source not in seen]
            seen.update(sources)
        return parts

    def _differ_at(self, user: int, bits: int) -> None:
        op = self.graph.ops[user]
        if op == ops.LOAD:
            if bits & self.linked.bits[user]:
                self.reach(user, ())
        elif op == ops.EXIT or op == ops.THROW or op == ops.TRAP:
            if self.graph.memory[user] in self.linked.final_memory:
                self.exit_bits |= bits
        elif bits:
            self.use_memory(user, bits)

    def _written_in(self, flow: ControlFlow, blocks: list[int]) -> int:
        linked, operations, bits = self.linked, self.graph.ops, 0
        for block in blocks:
            for node in range(flow.starts[block], flow.starts[min(block + 1, flow.end)]):
                if operations[node] == ops.STORE:
                    bits = either(bits, linked.bits[node])
                elif operations[node] == ops.CALL:
                    bits = either(bits, linked.site(node).writes)
        return bits
