"""The answers of `why` and `graph` as JSON."""

import re

from slicelens.explanations.graph import SliceGraph
from slicelens.explanations.why import Explanation
from slicelens.render.ranges import Json
from slicelens.render.uris import Addressing

_QUOTED = re.compile(r"`(.*?)`(?=[ ,.;]|$)")


def explanation_json(explanation: Explanation, addressing: Addressing) -> Json:
    steps = [
        {"location": addressing.location(step.document, step.span), "function": step.function}
        | {"kind": step.kind, "sentence": step.sentence, "plain": _QUOTED.sub(r"\1", step.sentence)}
        | {"text": step.line, "guessed": bool(step.guess)}
        | ({"reason": step.guess} if step.guess else {})
        for step in explanation.reasons
    ]
    return {"steps": steps, "grade": explanation.grade, "complete": explanation.complete}


def graph_json(graph: SliceGraph, addressing: Addressing) -> Json:
    nodes = [
        {"id": number}
        | addressing.location(each.document, each.span)
        | {"text": each.text, "function": each.function, "criterion": each.criterion}
        | {"grade": each.grade}
        for number, each in enumerate(graph.statements)
    ]
    edges = [dependence._asdict() for dependence in graph.dependences]
    return {"nodes": nodes, "edges": edges, "complete": graph.complete}
