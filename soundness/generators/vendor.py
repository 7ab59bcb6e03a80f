"""Programs that call a library which is compiled with them, but which the slicer never sees.

The library is the helpers of the `vendor` grammars, and a function for each word such as
`vendor_writes_exported_number1`. That one writes `exported_number1`, which the call does not name.
"""

import random
import re
from collections.abc import Collection

from soundness.generators import SEVERAL_FILES, choose_features, derive_program
from soundness.generators.grammar import defined_name, load_grammar
from soundness.generators.layout import LAYOUTS, c_includes, c_prototype, indent, java_imports
from soundness.subject import Subject

_SIZE = 16
_HEADER_IS_MISSING = 0.25
_OPAQUE = "struct vendor_session"
_C_USE_BY_NAME = re.compile(r"\bvendor_([a-z]+)_(exported_\w+)")
_C_USES = {
    "writes": ("unsigned {}", "void", "{} += value;"),
    "reads": ("unsigned {}", "unsigned", "return {} + value;"),
    "finds": ("unsigned {}", "unsigned *", "return &{};"),
    "follows": ("unsigned *{}", "void", "*{} += value;"),
    "returns": ("unsigned *{}", "unsigned *", "return {};"),
    "fills": ("struct vendor_parcel {}", "void", "*{}.data += value;"),
    "calls": ("unsigned {}(unsigned)", "unsigned", "return {}(value + 1);"),
}
"""For each verb: how the name is declared, and the function's result and body."""
_JAVA_USE_BY_NAME = re.compile(r"\bVendorNames\.([a-z]+)_(\w+)")
_JAVA_USES = {
    "writes": ("void", "field({0}).set(null, (int) field({0}).get(null) + value);"),
    "reads": ("int", "return (int) field({0}).get(null) + value;"),
    "follows": ("void", "((int[]) field({0}).get(null))[1] += value;"),
    "returns": ("int[]", "return (int[]) field({0}).get(null);"),
    "fills": ("void", "for (var row : (List<?>) field({0}).get(null)) ((int[]) row)[1] += value;"),
    "calls": ("int", "return (int) method({0}).invokeExact(value + 1);"),
}
"""For each verb: the method's result and body."""
# Reflection stands in for linking: like a jar, this needs a public member only when it uses it.
_JAVA_LINKING = """\
private static java.lang.reflect.Field field(String owner, String name) throws Exception {
return Class.forName(owner).getField(name);
}
private static java.lang.invoke.MethodHandle method(String owner, String name) throws Exception {
var method = Class.forName(owner).getMethod(name, int.class);
return java.lang.invoke.MethodHandles.lookup().unreflect(method);
}
private static <T extends Throwable> T unchecked(Throwable failure) throws T {
throw (T) failure;
}"""
_JAVA_METHOD = """\
public static {result} {name}(int value) {{
try {{
{body}
}} catch (Throwable failure) {{
throw VendorNames.<RuntimeException>unchecked(failure);
}}
}}"""


def with_vendor(language: str, seed: int, features: Collection[str] | None = None) -> Subject:
    chance = random.Random(f"{language} vendor {seed}")
    chosen = choose_features(language, chance, features, theme="vendor")
    declarations = derive_program(language, chance, chosen, _SIZE)
    helpers = load_grammar(language).helpers
    theirs = [text for name, text in helpers.items() if name.lower().startswith("vendor")]
    theirs = [text for text in theirs if text in declarations]
    ours = [text for text in declarations if text not in theirs]
    files = LAYOUTS[language](ours, SEVERAL_FILES in chosen, 0)
    vendor = (_c_vendor if language == "c" else _java_vendor)(theirs, files)
    has_header = chance.random() > _HEADER_IS_MISSING
    unseen = tuple(name for name in vendor if not (has_header and name.endswith(".h")))
    return Subject(f"{language}-vendor-{seed}", language, files | vendor, unseen=unseen)


def _c_vendor(helpers: list[str], files: dict[str, str]) -> dict[str, str]:
    types = [text for text in helpers if re.match(r"typedef|struct \w+ \{", text)]
    definitions = [text for text in helpers if text not in types]
    externs = []
    for verb, name in sorted(set(_C_USE_BY_NAME.findall("".join(files.values())))):
        declaration, result, body = _C_USES[verb]
        externs.append(f"extern {declaration.format(name)};")
        head = f"{result} vendor_{verb}_{name}(unsigned value)"
        definitions.append(f"{head} {{\n{body.format(name)}\n}}")
    hidden = [text for text in types if text.startswith(_OPAQUE)]
    header = [f"{_OPAQUE};" if text in hidden else text for text in types]
    header += [c_prototype(text) for text in definitions if not text.startswith("static")]
    return {
        "vendor.h": indent(["#include <stddef.h>", "#include <stdint.h>", *header]),
        "vendor.c": indent([*c_includes(definitions), *hidden, *externs, *definitions]),
    }


def _java_vendor(helpers: list[str], files: dict[str, str]) -> dict[str, str]:
    classes = {defined_name(text): f"public {text}" for text in helpers}
    if uses := sorted(set(_JAVA_USE_BY_NAME.findall("".join(files.values())))):
        methods = [_java_use(verb, name, files) for verb, name in uses]
        classes["VendorNames"] = "\n".join(
            ["public class VendorNames {", _JAVA_LINKING, *methods, "}"]
        )
    return {
        f"vendor/{name}.java": indent(["package vendor;", *java_imports([text]), text])
        for name, text in classes.items()
    }


def _java_use(verb: str, name: str, files: dict[str, str]) -> str:
    (file,) = (file for file, text in files.items() if re.search(rf"public .* {name}\b", text))
    owner = file.removesuffix(".java").replace("/", ".")
    result, body = _JAVA_USES[verb]
    body = body.format(f'"{owner}", "{name}"')
    return _JAVA_METHOD.format(result=result, name=f"{verb}_{name}", body=body)
