"""A trace as an indented tree, and as JSON."""

from collections.abc import Callable, Iterator

from slicelens.explanations.trace import Node, Tracer
from slicelens.render.escapes import printable
from slicelens.render.explanation import place_of
from slicelens.render.ranges import Json
from slicelens.render.uris import Addressing
from slicelens.slicing.options import CARRIED, VALUE

_LONGEST_TEXT = 120
_LONGEST_CODE = 70


def trace_json(
    tracer: Tracer, top: Node, addressing: Addressing, name: Callable[[Node], str] | None = None
) -> Json:
    """`name` gives each node its `id`."""

    def convert(node: Node) -> Json:
        step, mention = node.step, node.step.mention
        found: Json = {"id": name(node)} if name else {}
        found |= {
            "location": addressing.location(mention.document, mention.span),
            "function": mention.function_name,
            "text": mention.quote(_LONGEST_TEXT),
            "expression": mention.text,
            "kind": step.kind,
            "grade": CARRIED if step.carried else VALUE,
            "guessed": bool(step.reason),
            "via": step.via,
            "guards": [condition.text for condition in tracer.conditions(step)],
            "test": tracer.is_test(step),
            "repeat": node.repeat,
        }
        if step.reason:
            found["reason"] = step.reason
        if step.leaf:
            found |= {"leaf": step.leaf.label, "note": step.leaf.note}
        children = list(map(convert, node.children))
        return found | {"children": children, "more": node.more, "omitted": node.omitted}

    return convert(top) | {"complete": tracer.complete}


def render_trace(tracer: Tracer, top: Node) -> str:
    """Places are in a column of their own, where terminals can open them."""
    rows = list(_rows(tracer, top, "", ""))
    width = max(len(place) for place, _ in rows)
    title = "goes" if tracer.query.options.forward else "comes from"
    lines = [f"Where `{top.step.mention.text}` {title}:"]
    lines += [f"{place:{width}}  {text}" for place, text in rows]
    if not tracer.complete:
        lines.append("Incomplete: some code could not be analysed.")
    return "".join(f"{printable(line)}\n" for line in lines)


def marks_of(tracer: Tracer, node: Node) -> list[str]:
    """What a reader should know of a step besides its code, in a few words each."""
    step = node.step
    is_argument = step.kind == "argument" and not step.mention.is_parameter
    marks = [f"passes {step.mention.text}"] * (is_argument and not tracer.query.options.forward)
    if not (node.repeat or step.reason):
        marks += [condition.text for condition in tracer.conditions(step, 1)]
    marks += [step.leaf.note] if step.leaf else []
    marks += ["test"] * tracer.is_test(step)
    marks += ["carried"] * (step.carried and not (node.parent and node.parent.step.carried))
    marks += ["repeat"] * node.repeat
    return marks + ([f"guess: {step.reason}"] if step.reason else [])


def _rows(tracer: Tracer, node: Node, first: str, rest: str) -> Iterator[tuple[str, str]]:
    """`first` is what precedes the node's own line, and `rest` the lines below it."""
    mention, marks = node.step.mention, marks_of(tracer, node)
    above = node.parent.step.mention.function_name if node.parent else ""
    if mention.function_name != above and not (mention.is_parameter or mention.function.synthetic):
        marks.insert(0, f"in {mention.function_name}")
    text = f"{first}{_via(node)}{mention.quote(_LONGEST_CODE).removesuffix(';')}"
    text += " …" * (node.more and not node.children and not node.repeat)
    text += f"  [{'; '.join(marks)}]" if marks else ""
    yield place_of(mention.document, mention.span[0]), text
    for child in node.children:
        is_last = child is node.children[-1] and not node.omitted
        branch, below = ("└ ", "  ") if is_last else ("├ ", "│ ")
        yield from _rows(tracer, child, rest + branch, rest + below)
    if node.omitted:
        yield "", f"{rest}└ up to {node.omitted} more, which --limit lists"


def _via(node: Node) -> str:
    """Needed only where a statement has more than one source."""
    siblings = node.parent.children if node.parent else []
    is_needed = node.step.via and any(each.step.via != node.step.via for each in siblings)
    return f"{node.step.via} ← " if is_needed else ""
