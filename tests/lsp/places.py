"""Positions by text, so that no test counts columns."""

import re

UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def position_of(text, marked, encoding="utf-16"):
    """`marked` is a piece of the text with a `|` in it."""
    before, _, after = marked.partition("|")
    lines = re.split("\r\n|\r|\n", text[: text.index(before + after) + len(before)])
    codec, size = UNITS[encoding]
    return {"line": len(lines) - 1, "character": len(lines[-1].encode(codec)) // size}


def text_of(text, ranges, encoding="utf-16"):
    """The text in the ranges, joined by spaces."""
    lines = re.findall("[^\r\n]*(?:\r\n|\r|\n|$)", text)
    codec, size = UNITS[encoding]

    def index(position):
        part = lines[position["line"]].encode(codec)[: position["character"] * size]
        return len("".join(lines[: position["line"]]) + part.decode(codec))

    return " ".join(text[index(each["start"]) : index(each["end"])] for each in ranges)
