"""A small project, and the shapes of the released JSON."""

MAIN = """\
int scale(int n); int unseen(int n);
int main(int argc, char **argv) {
  int total = 0;
  int count = 3;
  if (argc > 1)
    total = scale(argc);
  count += unseen(count);
#if 0
  count = 4;
#endif
  return total + count;
}
"""
FILES = {
    "main.c": MAIN,
    "scale.c": "int scale(int n) {\n  return n * 2;\n}\n",
    "other.c": "int other(void) {\n  return 1;\n}\n",
}

POSITION = {"line": int, "character": int}
RANGE = {"start": POSITION, "end": POSITION}
LOCATION = {"uri": str, "range": RANGE}
SLICE = {
    "criteria": [LOCATION | {"text": str}],
    "files": [
        {
            "uri": str,
            "version": int | None,
            "ranges": [RANGE],
            "context": [RANGE],
            "dimmed": [RANGE],
            "inactive": [RANGE],
            "functions": [{"name": str, "range": RANGE}],
        }
    ],
    "complete": bool,
    "assumptions": [LOCATION | {"message": str}],
    "stats": {"edgesTraversed": int, "functionsBuilt": int, "milliseconds": int | float},
}
WHY = {
    "steps": [{"location": LOCATION, "function": str, "kind": str, "sentence": str}],
    "complete": bool,
}


def assert_shape(value, shape):
    """The value has at least the shape's members, with their types. So that every member is
    looked at, each list of the shape must have an item somewhere in the value."""
    _assert_all([value], shape, "result")


def _assert_all(values, shape, path):
    assert values, f"{path} is empty"
    kind = type(shape) if isinstance(shape, dict | list) else shape
    assert all(isinstance(value, kind) for value in values), f"{path} is no {kind}"
    if kind is list:
        _assert_all([item for value in values for item in value], shape[0], f"{path}[]")
    elif kind is dict:
        for name, member in shape.items():
            assert all(name in value for value in values), f"{path}.{name} is missing"
            _assert_all([value[name] for value in values], member, f"{path}.{name}")


def lines(result, member="ranges"):
    """By file name, the lines on which such ranges start, counted from 1."""
    return {
        file["uri"].rpartition("/")[2]: {each["start"]["line"] + 1 for each in file[member]}
        for file in result["files"]
    }


# Slices of the project.
TOTAL = {"main.c": {2, 3, 5, 6, 11}, "scale.c": {1, 2}}
TOTAL_IN_FUNCTION = {"main.c": TOTAL["main.c"]}
TOTAL_THIN = {"main.c": {2, 3, 6, 11}, "scale.c": {1, 2}}
FORWARD_FROM_ZERO = {"main.c": {3, 11}}
