"""Labels, and the gotos that name them."""

from slicelens.ir.details import Tokens
from slicelens_grammars.c.lowering.context import Context


def label_of(cx: Context, name: str) -> int:
    local = cx.scopes.lookup(f"label {name}")
    if local is not None and local.number is not None:
        return local.number
    if name not in cx.jumps.labels:
        cx.jumps.labels[name] = cx.builder.label()
    return cx.jumps.labels[name]


def place(cx: Context, name: str, tokens: Tokens) -> None:
    label = label_of(cx, name)
    if name in cx.code.repeated_labels:
        cx.jumps.placed[label] = cx.jumps.placed.get(label, ()) + tokens
        cx.jumps.copies.setdefault(label, []).append(cx.builder.label())
        cx.builder.place(cx.jumps.copies[label][-1])
    elif label not in cx.jumps.placed:
        cx.jumps.placed[label] = tokens
        cx.builder.place(label)


def goto(cx: Context, name: str, tokens: Tokens) -> None:
    label = label_of(cx, name)
    position = cx.code.labels.get(name, -1)
    enclosing_cleanups = sum(first <= position <= last for first, last in cx.jumps.cleanups)
    cx.jumps.uses.setdefault(label, []).append(cx.builder.jump(label, tokens, enclosing_cleanups))


def computed_goto(cx: Context, target: int, tokens: Tokens) -> None:
    """`goto *target`. All share one dispatching branch, so n gotos and n labels need O(n) edges."""
    builder = cx.builder
    if cx.jumps.computed is None:
        cx.jumps.computed = builder.variable(), builder.label()
    variable, dispatch = cx.jumps.computed
    builder.write(variable, target, tokens)
    builder.jump(dispatch, tokens)


def finish(cx: Context) -> None:
    """After the body, emit the dispatch of computed gotos, unused handlers and undefined labels."""
    builder, state, texts = cx.builder, cx.jumps, cx.texts
    end = builder.label()
    builder.goto(end)
    if state.computed is not None:
        taken = {texts[at + 1] for at, text in enumerate(texts) if text == "&&"}
        labels = [label for name, label in state.labels.items() if name in taken]
        labels += [label for label in state.placed if label not in state.labels.values()]
        builder.place(state.computed[1])
        node = builder.branch((builder.read(state.computed[0]),), labels or [end])
        for label in labels:
            state.uses.setdefault(label, []).append(node)
    for label, copies in state.copies.items():
        builder.place(label)
        builder.branch((), copies)
    for handler in state.setjmps:
        builder.enter_handler(handler)
    for label, uses in state.uses.items():
        if label in state.placed:
            builder.declare(state.placed[label]).extend(uses)
            continue
        # The label is yet to be typed, so the jump may lead to any label, or out.
        builder.place(label)
        builder.branch((), [*state.placed, end])
        tokens = builder.function.tokens[uses[0]] or (0, 0)
        builder.approximate((min(tokens), max(tokens)), "this label is not defined")
    builder.place(end)
