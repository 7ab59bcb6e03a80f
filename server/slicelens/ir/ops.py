"""The operations of the IR.

An instruction is identified by its index in its function, its *node*. That index also names the
temporary that holds its value, so operands are nodes. `y = x + 1` might be:

    4  READ     ()      x
    5  COMPUTE  ()
    6  COMPUTE  (4, 5)
    7  WRITE    (6,)    y

Below, each operation is given as `(operands) detail`. `*guides` are further operands that select
what is accessed, such as an index; thin slices leave them out, as they do base pointers.

Operations are plain integers, since enum members are slow to compare in the walks' inner loops.
"""

from typing import Final

# Values. Only these keep a value's fields apart and carry pointers along.
ENTRY: Final = 0  # () Node 0 of every function.
PARAMETER: Final = 1  # () its position
READ: Final = 2  # () variable
WRITE: Final = 3  # (value) variable
COPY: Final = 4  # (value, *guides)
MERGE: Final = 5  # (*values) Any one of them.
BUILD: Final = 6  # (*values) Composite
FIELD: Final = 7  # (composite, *guides) Component
UPDATE: Final = 8  # (composite, value) key. A copy with one field replaced; never has tokens.
COMPUTE: Final = 9  # (*values) Needs all of each operand, and is no pointer. Constants too.

# Memory.
ADDRESS: Final = 10  # () Place
ALLOCATE: Final = 11  # (*values) the name of the object's type, or ""
FOREIGN: Final = 12  # (*values) A pointer to anything that has escaped.
ESCAPE: Final = 13  # (pointer) The pointer escapes to code or arithmetic that is not analysed.
OFFSET: Final = 14  # (pointer, *values) Shift
LOAD: Final = 15  # (pointer, *guides) Cell
STORE: Final = 16  # (pointer, value, *guides) Cell

# A call is always these three in a row.
CALL: Final = 17  # (*arguments) Call. An indirect call has its target before the arguments.
RAISED: Final = 18  # (call) Raise. Whether the callee left abnormally, and with what.
RESULT: Final = 19  # (call)

# Control. Those from `GOTO` to `THROW` end a block.
LABEL: Final = 20  # () label
GOTO: Final = 21  # () label. Added by lowering: it is no jump in the source.
JUMP: Final = 22  # (*values) (label, label if the jump were not there). A pseudo-predicate.
BRANCH: Final = 23  # (*values) labels
THROW: Final = 24  # (*exception) Raise. A pseudo-predicate.
TRAP: Final = 25  # (*values) Raise. May raise, depending on the values.
CAUGHT: Final = 26  # () handler. The exception that arrived.
EXIT: Final = 27  # () The last instruction. Its value is the function's result.

# Added by the graphs, never by a language.
PHI: Final = 28
MEMORY_PHI: Final = 29


def call_of(result: int) -> int:
    """The `CALL` node that belongs to a `RESULT` node."""
    return result - 2


def result_of(call: int) -> int:
    """The `RESULT` node that belongs to a `CALL` node."""
    return call + 2


def raised_of(call: int) -> int:
    """The `RAISED` node that belongs to a `CALL` node."""
    return call + 1


def call_of_raised(raised: int) -> int:
    return raised - 1
