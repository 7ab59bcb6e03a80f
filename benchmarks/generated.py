"""Programs of any size, in the shapes that generators produce. The tests use them too.

Each is a function from a size to the statements of a body. The statements compute `x` from `n`,
and `y`, which a slice of `x` does not need.
"""

from collections.abc import Callable

Shape = Callable[[int], str]

SHAPES: dict[str, Shape] = {
    "long function": lambda size: "\n".join(
        f"if (n > {i}) x = x + {i};\ny = y + {i};" for i in range(size // 2)
    ),
    "switch": lambda size: (
        "switch (n) {\n"
        + "\n".join(f"case {i}: x = {i}; y = {i}; break;" for i in range(size))
        + "\n}"
    ),
    "else-if chain": lambda size: "\nelse ".join(
        f"if (n == {i}) {{ x = {i}; y = {i}; }}" for i in range(size)
    ),
    "sum of terms": lambda size: "y = 1;\nx = " + " + ".join(["n"] * size) + ";",
}


def program(language: str, statements: str, name: str = "Generated") -> tuple[str, str, str]:
    """The file's name, its text, and the criterion for `x` at the end."""
    function = (
        f"static int {name.lower()}(int n) {{\nint x = 0, y = 0;\n{statements}\nreturn x;\n}}"
    )
    if language == "java":
        file, text = f"{name}.java", f"class {name} {{ {function} }}\n"
    else:
        file, text = f"{name.lower()}.c", function.removeprefix("static ") + "\n"
    return file, text, f"{file}:{text.count(chr(10)) - 1}:x"


def chain_of_files(language: str, size: int) -> tuple[dict[str, str], str]:
    """Each file's function calls that of the file before. Returns them, and the criterion."""
    files, call, criterion = {}, "n", ""
    for number in range(size):
        statements = f"x = {call};\n{SHAPES['long function'](40)}"
        file, text, criterion = program(language, statements, f"Part{number}")
        files[file] = text
        call = f"Part{number}." * (language == "java") + f"part{number}(n)"
    return files, criterion
