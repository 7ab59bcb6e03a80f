"""Libraries with no `main`, and a driver that the slicer never sees.

slicelens does not follow what outside callers do with arguments and results. So the driver ignores
every result, and fills the arrays that it passes anew before each call. It may pass one twice.
It prints a line before each call, so that runs which `exit` in different calls can be compared.
"""

import random
import re
from collections.abc import Collection, Iterator

from soundness.generators import choose_features
from soundness.generators.expansion import STRANDS, Expansion
from soundness.generators.grammar import load_grammar
from soundness.generators.layout import LAYOUTS
from soundness.subject import OUTSIDE_CALL, Subject

_EXPORTS = 4
_EXPORT_SIZE = 9
_THEMED_EXPORT_SIZE = 3
_CALLS_OF_EACH = 2
_EXPORTED = re.compile(r"(\w+ (export_\w+)\(([^)]*)\)) \{")
_CLASS = re.compile(r"public class (\w+)")
_C_DRIVER = """int atoi(const char *), puts(const char *);
{prototypes}
int main(int argc, char **argv) {{
  unsigned input = atoi(argv[1]);
  _Alignas(16) unsigned a[16], b[16];
  for (unsigned round=0; round<2; round++) {{
{calls}
  }}
  return 0;
}}
"""
_JAVA_DRIVER = """package driver;
import app.Api;
public class Driver {{
  public static void main(String[] args) {{
    int input = Integer.parseInt(args[0]);
    int[] a, b;
{objects}
    for (int round=0; round<2; round++) {{
{calls}
    }}
  }}
}}
"""
_FRESH_ARRAYS = {
    "c": "for (int i=0; i<16; i++) a[i]=input+i, b[i]=round+i;",
    "java": "a=new int[] {input,+1,+2,+3}; b=new int[] {round,+4,input,+5};",
}
_PRINT = {"c": "puts", "java": "System.out.println"}
_C_POINTER = re.compile(r"(?<=[(,])[\w ]+\*")


def library(
    language: str, seed: int, features: Collection[str] | None = None, theme: str = ""
) -> Subject:
    chance = random.Random(f"{language} library {seed}")
    chosen = choose_features(language, chance, features, theme) | {"library"}
    grammar = load_grammar(language)
    expansion = Expansion(grammar, chance, chosen, size=0)
    size = _THEMED_EXPORT_SIZE if theme else _EXPORT_SIZE
    exports = [
        expansion.expand_on_strand("export", number % (STRANDS - 1), size)
        for number in range(_EXPORTS)
    ]
    declarations = [*expansion.globals, *exports]
    declarations[:0] = grammar.helpers_used_by("\n".join(declarations))
    files = LAYOUTS[language](declarations, "files" in chosen, len(exports))
    name, driver = _driver(language, exports, chance)
    title = "-".join(filter(None, (language, theme, "library", str(seed))))
    return Subject(title, language, files | {name: driver}, unseen=(name,))


def _driver(language: str, exports: list[str], chance: random.Random) -> tuple[str, str]:
    calls = [call for _ in range(_CALLS_OF_EACH) for call in _calls(language, exports, chance)]
    chance.shuffle(calls)
    lines = "\n".join(f'      {_PRINT[language]}("{OUTSIDE_CALL}"); {call}' for call in calls)
    text = "\n".join(exports)
    if language == "c":
        prototypes = "\n".join(f"{found[1]};" for found in _EXPORTED.finditer(text))
        prototypes = _C_POINTER.sub("void *", prototypes)
        return "driver.c", _C_DRIVER.format(prototypes=prototypes, calls=lines)
    objects = "\n".join(f"    var a{name}=new Api.{name}();" for name in _CLASS.findall(text))
    return "driver/Driver.java", _JAVA_DRIVER.format(objects=objects, calls=lines)


def _calls(language: str, exports: list[str], chance: random.Random) -> Iterator[str]:
    for export in exports:
        owner = _CLASS.match(export)
        receiver = "" if language == "c" else f"a{owner[1]}." if owner else "Api."
        for _, name, parameters in _EXPORTED.findall(export):
            arguments = [
                chance.choice("ab")
                if re.search(r"[*\[]", parameter)
                else f"input*{chance.randint(1, 9)}+round+{chance.randint(1, 40)}"
                for parameter in parameters.split(",")
            ]
            fresh = f"{_FRESH_ARRAYS[language]} " if {"a", "b"} & set(arguments) else ""
            yield f"{fresh}{receiver}{name}({', '.join(arguments)});"
