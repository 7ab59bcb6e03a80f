"""The types of an instruction's *detail*: what it says besides its operands, such as the field
that it reads or the function that it calls. `ops` lists which operation takes which."""

from typing import Final, NamedTuple

Span = tuple[int, int]
"""Start and end in UTF-8 bytes. Inside a `Function`, relative to the start of its unit."""

Tokens = tuple[int, ...]
"""The source text of an instruction, as a flat tuple of spans `(start, end, start, end, ...)`.
Join two with `+`."""

ANY_KEY: Final = "*"
"""The key of an element whose index is not constant. It matches every key and replaces none."""


class Composite(NamedTuple):
    """The shape of a value made of fields: a struct or array whose address is never taken, or a
    record. `(struct point){1, 2}` is a `BUILD` of two operands with `Composite(("x", "y"))`."""

    keys: tuple[str, ...]
    boxed_type: str = ""
    """Set for an immutable object. It is sliced as a value, yet has a type to dispatch on."""


class Component(NamedTuple):
    """The field that `FIELD` takes from a composite value: `Component("x")` for `point.x`."""

    key: str
    boxed: bool = False
    """The composite is an immutable object: see `Composite.boxed_type`."""
    pointer: bool = True
    """False if the field is known to hold no pointer."""


GLOBAL: Final = 0
LOCAL: Final = 1
FUNCTION: Final = 2


class Place(NamedTuple):
    """A named object whose address `ADDRESS` takes: `Place("count", GLOBAL)` for `&count`.

    A global's or function's name is unique in the workspace, so one with internal linkage includes
    its file. A local's name is unique in its function. A global that no function `defines` belongs
    to the libraries: it holds foreign pointers, and unknown calls write it.
    """

    name: str
    kind: int
    exported: bool = False
    """Code outside the workspace may refer to this global."""
    constant: bool = False
    """Only stores that name it directly can write it: it is a constant, or state that only
    library models touch."""
    by_name: bool = False
    """Code outside the workspace uses this global, but hands out no pointer to it, as with `errno`.
    It holds for the global if any one `Place` of that name says so."""


UNBOUNDED: Final = 1 << 60
UNKNOWN_FIELD: Final = "?."
ANY_NAME: Final = "*"


class Cell(NamedTuple):
    """The part of an object that a load or store touches, relative to the pointer.

    Two accesses to one object overlap when their names agree and their extents intersect. If
    either position is uncertain they must agree on `member` too, and if the object is unknown,
    on `kind` as well. An empty `member` or `kind` agrees with every other.

    | access | cell |
    | --- | --- |
    | C `p->x` | `Cell(offset=32, size=32, kind="i32", member=...)` |
    | C `p->name[i]` | `Cell(offset=64, size=128, exact=False, kind="i8", member=...)` |
    | C `p[i]`, `p[i].x` | `Cell(size=UNBOUNDED, exact=False, kind=..., member=...)` |
    | Java `o.x`, static `x` | `Cell(name="pkg.Owner.x")` |
    | Java `a[2]` | `Cell(offset=2, kind="int", member="[]")` |
    | a library object's state | `Cell(size=UNBOUNDED, exact=False, member="items")` |
    """

    name: str = ""
    """A declared field of an object that has no layout. `ANY_NAME` agrees with all names."""
    offset: int = 0
    size: int = 1
    """In any unit, the same throughout a language. `UNBOUNDED` at offset 0 is the whole array or
    object that the pointer is in, before the pointer as well as after it."""
    exact: bool = True
    """The whole extent is accessed, not just some part of it. Only exact stores can kill."""
    kind: str = ""
    """The type of the accessed value, for type-based alias analysis."""
    member: str = ""
    """The struct member or library field that the access names."""
    pointer: bool = False
    """The value may be or contain a pointer."""
    shared: bool = False
    """Volatile: a load may see any store in the program, and a store kills no other."""
    field: str = ""
    """The declared member of a struct that it is, as `record.member`. `UNKNOWN_FIELD` if the struct
    is not known. `member` only says where that lies, which many structs have in common."""
    private: bool = False
    """Code that we cannot see has no way to name this field."""
    holds: tuple[str, ...] = ()
    """The workspace's classes that a named field's declared type mentions."""


EVERYTHING: Final = Cell(ANY_NAME, 0, UNBOUNDED, exact=False, pointer=True)


class Shift(NamedTuple):
    """How `OFFSET` moves a pointer inside its object.

    `&p->x` is `Shift(offset)`, `p + i` is `Shift(exact=False)`, and the array `p->name` decays by
    `Shift(offset, extent=its size)`. A cast to a struct pointer, which may step out of such an
    array, is `Shift(extent=UNBOUNDED)`.
    """

    offset: int = 0
    exact: bool = True
    extent: int = 0
    """If not 0, later arithmetic stays within this many units from the new position."""
    field: str = ""
    """The result points to this member, or into it. See `Cell.field`."""
    scalar: bool = False
    """That member is no array, so bytes that are accessed through the result may lie beyond it."""


DIRECT: Final = 0
INDIRECT: Final = 1
VIRTUAL: Final = 2
UNKNOWN: Final = 3


class Call(NamedTuple):
    """The callee of a `CALL`. In C, `f(x)` is `Call(DIRECT, "f")` and `(*p)(x)` is `INDIRECT`. A
    Java call that dispatches on its receiver is `VIRTUAL`.

    If no function in the workspace matches, the callee is unknown code: it may read and write what
    its arguments reach and the libraries' own state, and call any function that has escaped.
    """

    kind: int
    name: str = ""
    """For `DIRECT`, the callee's symbol. For `VIRTUAL`, a selector: the key that dispatch looks
    up in `TypeDeclaration.methods`. Otherwise a description for the user."""
    receiver_type: str = ""
    """`VIRTUAL`: the static type of the first argument, or "" if that is not known."""
    pointer: bool = True
    """The result may be or contain a pointer."""
    modelled: bool = False
    """A library model next to this call stands for the callees outside the workspace, so there
    is no unknown callee. With no callee in the workspace the call does nothing at all."""
    abstract: bool = False
    """`VIRTUAL`: a receiver from outside the workspace may bring an implementation of its own."""
    spares_fields: bool = False
    """An unknown callee writes no cell with a `name`: it is in the standard library, which
    cannot know the user's fields."""
    concurrent: bool = False
    """The callee may run at any later time: a thread, a signal handler or an exit handler."""
    library: str = ""
    """Whose code an unknown callee is, such as `org.slf4j`, if that is known."""
    reflective: bool = False
    """An unknown callee may use private fields: it is generated, or is known to use reflection."""
    events: tuple[str, ...] = ()
    """An unknown callee may call the `TypeDeclaration.listeners` of these events."""
    reads_kept: bool = False
    """An unknown callee may read the fields of objects that its library was given earlier."""
    writes_kept: bool = False
    """It may write them too. Set only with `reads_kept`."""
    at_exit: bool = False
    """It is `concurrent`, but runs as the process ends: only other handlers see its stores."""
    intercepted: bool = False
    """It is `modelled`, and stands only for the `interceptors` that the workspace may have."""


ExceptionType = tuple[str, ...]
"""A type's name and then its ancestors' names. It ends in "?" if they are not all known."""

HALT: Final[ExceptionType] = ("halt",)
"""The end of the process. Nothing catches it."""

NO_HANDLER: Final = -1


class Raise(NamedTuple):
    """What an instruction may raise, beyond what its callees in the workspace raise."""

    handler: int
    """The innermost handler around the instruction."""
    explicit: tuple[ExceptionType, ...] = ()
    """Exceptions that are thrown or declared in the source. They always count."""
    implicit: tuple[ExceptionType, ...] = ()
    """Run-time failures. They count only where a handler, here or in a caller, catches them."""
    rethrows: int = NO_HANDLER
    """Raises whatever arrived at this handler."""


class Handler(NamedTuple):
    """A catch clause, the exceptional way into a finally block, or a `setjmp`."""

    label: int
    types: tuple[ExceptionType, ...]
    outer: int
    """The handler that is tried next: a later clause of the same `try`, or one around it."""
    certain: bool = True
    """False if the handler may fail to catch an exception of a matching type."""
    cleanup: bool = False
    """It rethrows, so it does not count as catching an implicit exception."""
    observes: bool = False
    """The cleanup reads something that the `try` body writes. It can then tell where the body
    failed, so it counts as catching implicit exceptions after all."""


class TypeDeclaration(NamedTuple):
    """What virtual dispatch needs to know of a class, an interface or a lambda."""

    name: str
    supertypes: tuple[str, ...]
    """The superclass first. Library types are listed too, with all their known ancestors."""
    methods: tuple[tuple[str, str], ...]
    """The selector and symbol of each method with a body, once for each selector that it
    implements."""
    interface: bool = False
    function: str = ""
    """A lambda's symbol. It implements every selector of its arity that no method does. With no
    supertypes, the lambda may be of any interface."""
    callbacks: tuple[str, ...] = ()
    """Symbols that unknown code may call once it has an instance, besides `function`."""
    inherits_state: bool = True
    """Its objects may have state that is no declared field, as a subclass of `ArrayList` has."""
    listeners: tuple[tuple[str, str], ...] = ()
    """An event and a symbol: a framework may call that function without being handed it, during a
    call with that event among its `Call.events`. With the event "", it may do so between calls."""
    reflected: tuple[tuple[str, str], ...] = ()
    """As `listeners`, but only if the library was handed an instance, as with `callbacks`."""
    interceptors: tuple[tuple[str, str], ...] = ()
    """A regular expression and a symbol. That function is a callee of each `DIRECT`, `modelled`
    call whose name matches, as the advice of an aspect is."""


Labels = tuple[int, ...]
"""Where a jump or a branch may go."""

Detail = Composite | Component | Place | Cell | Shift | Call | Raise | Labels | int | str | None
"""What an instruction says beyond its operands. `ops.py` gives the type for each operation."""
