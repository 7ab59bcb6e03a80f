"""A slice's graph for other tools: Graphviz's DOT, and GraphML."""

from collections.abc import Callable, Iterator

from slicelens.explanations.graph import SliceGraph, Statement
from slicelens.render.escapes import printable

_DOT_EDGES = {
    "data": 'color="#1a66cc"',
    "memory": 'color="#2e8540"',
    "control": 'color="#a86b00", style=dashed',
    "exception": 'color="#c01c28", style=dashed',
}
_DOT_CALL_EDGE = 'color="#813d9c"'
_DOT_CRITERION = ', style="rounded,filled", fillcolor="#fae17d"'
_DOT_GRADES = {
    "value": "",
    "reach": ', color="#808080", fontcolor="#707070"',
    "carried": ', color="#808080", fontcolor="#707070", style="rounded,dashed"',
}
# Graphviz reads escapes such as \N in a label, and character references too.
_DOT_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def render_dot(graph: SliceGraph, name_of: Callable[[str], str]) -> str:
    """Written by hand, since networkx needs Graphviz's bindings for DOT and has no clusters."""
    functions: dict[str, list[tuple[int, Statement]]] = {}
    for number, each in enumerate(graph.statements):
        label = f"{each.function} ({name_of(each.document.path)})"
        functions.setdefault(label, []).append((number, each))
    lines = ["digraph slice {", '  node [shape=box, style=rounded, fontname="monospace"];']
    for position, (label, statements) in enumerate(functions.items()):
        lines += [f"  subgraph cluster_{position} {{", f"    label={_quoted(label)};"]
        lines += [*_dot_nodes(statements), "  }"]
    for source, target, kind in graph.dependences:
        look = _DOT_EDGES.get(kind, _DOT_CALL_EDGE)
        lines.append(f"  n{source} -> n{target} [class={kind}, tooltip={kind}, {look}];")
    return "\n".join([*lines, "}\n"])


def render_graphml(graph: SliceGraph, name_of: Callable[[str], str]) -> str:
    import networkx  # It takes longer to load than most slices take.

    exported: networkx.MultiDiGraph[str] = networkx.MultiDiGraph()
    for number, each in enumerate(graph.statements):
        texts = {"label": each.text, "function": each.function, "file": name_of(each.document.path)}
        safe = {key: printable(text) for key, text in texts.items()}
        exported.add_node(
            f"n{number}", **safe, line=each.line, criterion=each.criterion, grade=each.grade
        )
    for number, (source, target, kind) in enumerate(graph.dependences):
        exported.add_edge(f"n{source}", f"n{target}", key=f"e{number}", kind=kind)
    lines = networkx.generate_graphml(exported, encoding="us-ascii", named_key_ids=True)
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *lines, ""])


def _dot_nodes(statements: list[tuple[int, Statement]]) -> Iterator[str]:
    for number, each in sorted(statements, key=lambda pair: pair[1].span):
        label = _quoted(f"{each.line}: {each.text}")
        look = _DOT_CRITERION if each.criterion else _DOT_GRADES[each.grade]
        yield f"    n{number} [label={label}, class={each.grade}, grade={each.grade}{look}];"


def _quoted(text: str) -> str:
    escaped = printable(text).translate(_DOT_ESCAPES)
    return '"' + escaped.encode("ascii", "xmlcharrefreplace").decode() + '"'
