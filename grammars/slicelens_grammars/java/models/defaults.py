"""Derives a model from the signature, for a method of the JDK that has none written.

The model assumes the worst that the types allow:

| a parameter, or the receiver, of | may be |
| --- | --- |
| a primitive or immutable type | read, and nothing more |
| an array of those | read, written and kept |
| `Object` or a type variable | printed, hashed, compared, kept, returned, and used as its bound |
| any other class or interface | read, written, kept, wrapped and called, now or at any later time |

So `Character.isEmoji(int)` depends on its argument alone, while `new DigestInputStream(in, digest)`
ties the three objects together for good. Methods that use reflection get no model at all.
"""

import re
from collections.abc import Callable, Iterator
from typing import Final, NamedTuple

from slicelens_grammars.java.models.classes import (
    CONSTRUCTOR,
    OBJECT,
    LibraryClass,
    LibraryMethod,
    hook_name,
)
from slicelens_grammars.java.models.inheritance import VAGUE_INTERFACES

# What may run any code of the workspace or use its fields, by the start of the method's full name.
_UNSEEN: Final = re.compile(
    r"java\.lang\.(invoke|module)\.|javax\.xml\.(transform|xpath)\."
    r"|java\.lang\.reflect\.(Method\.invoke|Constructor\.newInstance|Proxy|InvocationHandler"
    r"|Field\.[gs]et([BCFILS][a-z]+|Double)?$)"
    r"|java\.lang\.(Class\.(newInstance|forName)|ClassLoader\.(load|define|find)|StackWalker)"
    r"|java\.io\.(Object(In|Out)put|Externalizable)|java\.util\.ServiceLoader|.*FieldUpdater\."
    r"|java\.util\.ResourceBundle\.getBundle|java\.security\.SignedObject|javax\.crypto\.SealedO"
)

# The global state that a method may use, by the start of its class's name. The first match counts.
# Any other class has state in common with the rest of its package.
_NO_STATE: Final = ""
_GLOBAL_STATE: Final = (
    (r"java\.io\.(Byte|Char|String|Buffered|Data|Filter|Piped|Pushback|Sequence|Line)", _NO_STATE),
    (r"java\.io\.(InputStream|OutputStream|Reader|Writer)", _NO_STATE),
    (r"java\.net\.(URI|URLEncoder|URLDecoder|IDN|HttpCookie)\b", _NO_STATE),
    (r"java\.nio\.file\.attribute\.(FileTime|PosixFilePermission)", _NO_STATE),
    (r"java\.sql\.(Date|Time|Timestamp)$", _NO_STATE),
    (r"java\.lang\.(IO|System)$|java\.io\.Console", "files input properties"),
    (r"java\.(io|net|sql|nio\.(file|channels))\.|javax\.(net|sql|xml)\.|org\.xml\.", "files"),
    (r"java\.lang\.(Process|Runtime$|ClassLoader|Module)", "files"),
    (r"java\.util\.(prefs\.|jar\.|zip\.ZipFile|Formatter|Scanner|logging\.FileHandler)", "files"),
    (r"java\.util\.logging\.(Logger|LogManager)", "logging"),
    (r"java\.lang\.(Thread|ScopedValue)|java\.util\.concurrent\.locks\.LockSupport", "threads"),
    (r"java\.util\.concurrent\.(ForkJoin|Recursive|Counted)", "pool"),
    (r"java\.security\.(Security|Policy)$", "java_security"),
    (r"java\.(lang|math|nio|security|text|time|util)\.|javax\.crypto\.|org\.w3c\.", _NO_STATE),
)
# These read the default locale or time zone.
_USES_DEFAULTS: Final = re.compile(
    r"java\.(text\.|sql\.(Date|Time)|time\.(format\.|.*\.(now|dateNow|systemDefault\w*)$)"
    r"|util\.(Calendar|GregorianCalendar|Currency|Date|Locale|\w*TimeZone|Formatter|Scanner\.<)"
    r"|(lang\.String|io\.\w+)\.(format|formatted|printf|toLowerCase|toUpperCase)$)"
)
_USES_CLOCK: Final = re.compile(r"java\.time\.(Clock|InstantSource|.*\.(now|dateNow)$)")
_USES_PROPERTIES: Final = re.compile(r"java\.lang\.(Integer\.getInteger|Long\.getLong)")
# The JDK's objects of these types never change. They are no plain values, since the workspace may
# implement the types.
_IMMUTABLE: Final = re.compile(
    r"java\.time\.(?!format\.DateTimeFormatterBuilder)|java\.lang\.(reflect|annotation)\."
    r"|java\.lang\.(CharSequence|Comparable|Enum|Number|Module|Record)$"
    r"|java\.security\.(\w*Key|Principal|ProtectionDomain|CodeSource)$|javax\.crypto\.SecretKey$"
)
_WAITS: Final = re.compile(r"await|join|park|acquire|invoke|lock|quietly", re.IGNORECASE)
_CLASS_NAME: Final = re.compile(r"[\w.]*\w")
_THROWABLE: Final = "java.lang.Throwable"
_STREAM: Final = "java.util.stream.BaseStream"
_COLLECTOR: Final = "java.util.stream.Collector"
_CONTENTS: Final = {
    "java.lang.Iterable": "elements({})",
    "java.util.Map": "pairs({})",
    "java.util.Map.Entry": "{}.source.items",
    "java.util.Iterator": "{}.source.items",
    "java.util.Enumeration": "{}.source.items",
    "java.util.Spliterator": "drain({})",
    _STREAM: "drain({})",
}
# These compare the objects that they hold, or make something that does.
_KEYED: Final = ("java.util.Map", "java.util.Set", "java.util.Queue", _COLLECTOR)
_GENERAL_TYPES: Final = (OBJECT, "java.lang.Comparable", *VAGUE_INTERFACES)


class Types(NamedTuple):
    """What a derived model needs to know of other classes."""

    ancestors: Callable[[str], Iterator[LibraryClass]]
    """The class itself comes first."""
    functional_method: Callable[[str], LibraryMethod | None]


def is_unseen(method: LibraryMethod) -> bool:
    """Whether a method with no model of its own must count as unseen code."""
    return bool(_UNSEEN.match(f"{method.owner}.{method.name}"))


def ambient_effects(method: LibraryMethod) -> str:
    """The global state that a method uses by its kind, whatever its model says."""
    name, effects = f"{method.owner}.{method.name}", ""
    for pattern, state in (
        (_USES_DEFAULTS, "defaults"),
        (_USES_CLOCK, "clock"),
        (_USES_PROPERTIES, "properties"),
    ):
        effects += f"@{state}.items\n" if pattern.match(name) else ""
    if "java.lang.InterruptedException" in method.throws:
        effects += "@interrupts.items; @interrupts.cleared = 0\n"
    return effects


def derived_model(method: LibraryMethod, types: Types) -> LibraryMethod:
    derivation = _Derivation(method, types)
    effects = "\n".join(derivation.statements())
    return method._replace(parameter_names=derivation.names, effects=effects)


def assumes_effects(model: LibraryMethod) -> bool:
    """Whether the model is derived, and takes the method to change or call something."""
    return not model.modelled and ("stir(" in model.effects or "?." in model.effects)


class _Derivation:
    """Sorts the receiver and the parameters by what may happen to them, and writes the effects."""

    def __init__(self, method: LibraryMethod, types: Types) -> None:
        self._method, self._types = method, types
        self._constructs = method.name == CONSTRUCTOR
        self._result = method.owner if self._constructs else method.result
        self.names = tuple(f"p{position}" for position in range(len(method.parameters)))
        self._objects: list[str] = []
        """The mutable objects that it is given, each as a value in the model language."""
        self._buffers: list[str] = []
        """Those of them that are arrays or buffers, which few methods keep."""
        self._elements: list[str] = []
        """The objects of any class, which it can use only through their methods."""
        self._contents: list[str] = []
        """The elements of the collections and streams that it is given."""
        self._callbacks: list[str] = []
        self._used_by_models = self._has_models(self._result)
        self._has_receiver = not (method.static or self._is_immutable(method.owner))
        if self._has_receiver:
            self._add_object("this", method.owner)
        called = types.functional_method(method.owner)
        if called and not method.static and "functional" not in method.modifiers:
            # A lambda has no dispatch table through which a default method could call it.
            arguments = ", ".join(["given"] * len(called.parameters))
            self._callbacks.append(f"this?.{called.name}({arguments})")
        for name, declared in zip(self.names, method.parameters, strict=True):
            self._sort(name, declared.removesuffix("..."))
        self._state = self._global_state()

    def _sort(self, name: str, declared: str) -> None:
        outer, *inner = _class_names(declared)
        if declared.endswith("]"):
            self._objects.append(name)
            self._buffers.append(name)
            inner = [outer, *inner]
        elif self._is_element(outer):
            self._elements.append(name)
            if bound := re.search(rf"\b{outer} extends ([\w.]+)", self._method.generics):
                self._sort(name, bound[1])
        elif not self._is_plain(outer):
            called = self._types.functional_method(outer)
            if called:
                arguments = ", ".join(["given"] * len(called.parameters))
                dot = "." if called.abstract else "?."
                self._callbacks.append(f"{name}{dot}{called.name}({arguments})")
            if called and called.abstract:
                return
            if not self._class(outer).final:
                self._callbacks.append(f"{name}?.{hook_name(outer)}(given)")
            if not self._is_immutable(outer):
                self._add_object(name, outer)
                self._used_by_models |= self._has_models(outer)
        for each in inner if name in self._objects else ():
            if self._is_element(each):
                self._elements.append(f"{name}.items")
            elif not self._is_plain(each):
                self._objects += [] if self._is_immutable(each) else [f"{name}.items"]
                self._callbacks.append(f"{name}.items?.{hook_name(each)}(given)")

    def _add_object(self, name: str, declared: str) -> None:
        self._objects.append(name)
        if self._is_a(declared, "java.nio.Buffer"):
            self._buffers.append(name)
        if self._is_a(declared, _COLLECTOR):
            self._callbacks.append(f"{name}?.gather(given)")
        for ancestor, contents in _CONTENTS.items():
            if self._is_a(declared, ancestor) and not (self._constructs and name == "this"):
                self._contents.append(contents.format(name))

    def statements(self) -> Iterator[str]:
        method = self._method
        exists = not (method.static or self._constructs)
        inputs = ", ".join(("this", *self.names) if exists else self.names)
        yield f"data = {f'read({inputs})' if inputs else '0'}; data"
        others = self._elements or self._callbacks or self._state
        if self._is_a(method.owner, _THROWABLE):
            yield from self._exception()
        elif self._constructs and self._objects == ["this"] and not others:
            yield "*this = data"
        elif self._objects or others:
            yield from self._use()
        elif not self._is_plain(self._result):
            yield "return made_of(data, 0)"
        elif self._result == "void" and not method.name.startswith(("check", "require")):
            yield "*@settings = data"  # It must have some effect, as `setAccessible` has.
        if "Class<" in "".join(method.parameters) and self._may_hold_elements(self._result):
            yield "return made_of(data, foreign()) | foreign()"  # Annotations or enum constants.

    def _exception(self) -> Iterator[str]:
        """An exception only carries what it was given."""
        others = [each for each in self._objects if each != "this"] + self._elements
        if self._constructs or self._method.result == "void":
            yield "this.items = data"
            if others:
                yield f"this.cause = {' | '.join(others)}"
            if others and not any(each == "java.lang.String" for each in self._method.parameters):
                yield f"this.items = text({', '.join(others)})"  # The message is then the cause's.
        elif not self._is_plain(self._result):
            yield "return made_of(data, this.cause) | this.cause"

    def _use(self) -> Iterator[str]:
        method, gives_object = self._method, not self._is_plain(self._result)
        objects = [*dict.fromkeys(self._objects), *self._state]
        keepers = ["this"] if self._has_receiver else [] if gives_object else self._state
        keeps = bool(keepers) or gives_object
        yield f"made = {'this' if self._constructs and self._has_receiver else 'new'}"
        yield f"parts = {' | '.join(['made', *objects])}; keeper = {' | '.join(['made', *keepers])}"
        keeps_buffers = gives_object or self._callbacks or method.name.startswith("set")
        kept = [each for each in objects if keeps_buffers or each not in self._buffers]
        if keeps and set(kept).difference(keepers):
            yield f"keeper.parts = {' | '.join(kept)}"
        if self._elements:
            yield f"inspect({' | '.join(dict.fromkeys(self._elements))})"
        if self._elements or self._contents or self._may_hold_elements(self._result):
            # A collection that it is given may be where it puts its results, as for `drainTo`.
            yield f"parts.items = {' | '.join(['parts.items', *self._elements, *self._contents])}"
        if self._callbacks:
            yield from self._call_back(keeps)
        if self._may_wait():
            yield "yield; if (state(parts)) halt; parts.task?.run()"
        yield self._step("data")
        if "interrupt" in method.name.lower():
            yield "@interrupts.items = @interrupts.items + data"
        if (
            keeps
            and self._used_by_models
            and len({*objects, "this" if self._constructs else ""}) > 1
        ):
            yield "tie(parts)"
        if gives_object:
            yield from self._results()

    def _step(self, data: str) -> str:
        """Change every part, and run the callbacks that the package has kept in them."""
        step = f"stir(parts, {data}); parts..parts.hook?.{self._resume}()"
        used = (self._method.owner, self._result.partition("<")[0])
        is_keyed = any(self._is_a(each, keyed) for each in used for keyed in _KEYED)
        return f"{step}; parts.keys = parts.items" if is_keyed else step

    @property
    def _resume(self) -> str:
        return "resume$" + _package(self._method.owner)

    def _call_back(self, keeps: bool) -> Iterator[str]:
        calls = f"""repeat (state(parts) + data) {{
            given = parts | parts.items | state(parts) | data
            answer = {" | ".join(dict.fromkeys(self._callbacks))}
            answer; keeper.items = answer; stir(parts, answer + 0)
        }}"""
        if keeps:
            yield f"hook = new Object {{ {self._resume}() {{ {calls} }} }}"
            yield f"keeper.hook = hook; later hook?.{self._resume}()"
        else:
            yield calls

    def _results(self) -> Iterator[str]:
        """It may be new, a wrapper or a view of what it was given, or something held there."""
        yield "made.source = parts; return parts"
        result, *inner = _class_names(self._result)
        if self._may_hold_elements(self._result):
            yield "return parts.items"
        if self._result.endswith("]") or inner:
            yield "made.items = made"
        step = (
            f"{self._step('data')}; return {' | '.join(['parts', 'parts.items', *self._contents])}"
        )
        if self._is_a(result, _STREAM) or self._is_a(result, "java.util.Spliterator"):
            yield f"return new Stream {{ pull() {{ {step} }} }}"
        elif self._is_a(result, _COLLECTOR):
            yield f"return new Collector {{ gather(a) {{ keeper.items = a; inspect(a); {step} }} }}"
        elif (called := self._types.functional_method(result)) and called.abstract:
            names = [f"a{position}" for position in range(len(called.parameters))]
            body = f"keeper.items = {' | '.join(names) or '0'}; {step}"
            yield f"return new {result} {{ {called.name}({', '.join(names)}) {{ {body} }} }}"
        elif self._contents:
            yield f"later made.items = {' | '.join(self._contents)}"  # It may be a live view.

    def _global_state(self) -> list[str]:
        owner, name = self._method.owner, self._method.name
        if name == "setDefault" and _USES_DEFAULTS.match(owner):
            return ["@defaults"]
        listed = (state for pattern, state in _GLOBAL_STATE if re.match(pattern, owner))
        return [f"@{each}" for each in next(listed, _package(owner)).split()]

    def _is_immutable(self, name: str) -> bool:
        return self._is_plain(name) or bool(_IMMUTABLE.match(name))

    def _may_wait(self) -> bool:
        method = self._method
        return "java.lang.InterruptedException" in method.throws or (
            method.owner.startswith("java.util.concurrent.") and bool(_WAITS.search(method.name))
        )

    def _may_hold_elements(self, declared: str) -> bool:
        """Whether a value of the type may be, or may hold, an object of the workspace."""
        if self._is_plain(declared):
            return False
        return "?" in declared or any(
            self._is_element(each) or not (self._is_plain(each) or self._class(each).final)
            for each in _class_names(declared)
        )

    def _is_element(self, name: str) -> bool:
        return name == OBJECT or (name[0].isupper() and "." not in name)

    def _is_plain(self, declared: str) -> bool:
        name = declared.partition("<")[0]
        if declared.endswith("]") or self._is_element(name):
            return False
        return "." not in name or self._class(name).value

    def _has_models(self, declared: str) -> bool:
        """Whether written models use such an object. They know nothing of what it is tied to."""
        return not self._is_plain(declared) and any(
            method.modelled
            for owner in self._types.ancestors(declared.partition("<")[0])
            if owner.name not in _GENERAL_TYPES
            for overloads in owner.methods.values()
            for method in overloads
        )

    def _is_a(self, name: str, ancestor: str) -> bool:
        return any(each.name == ancestor for each in self._types.ancestors(name))

    def _class(self, name: str) -> LibraryClass:
        """A class that the table leaves out is as open as `Object`."""
        return next(self._types.ancestors(name), None) or next(self._types.ancestors(OBJECT))


def _class_names(declared: str) -> list[str]:
    return [name for name in _CLASS_NAME.findall(declared) if name not in ("extends", "super")]


def _package(name: str) -> str:
    return "_".join(part for part in name.split(".") if part.islower())
