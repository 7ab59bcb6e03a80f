"""C functions made of labels and gotos alone, which no grammar of nested statements gives.

Control only ever moves to a room with a higher number, so the program ends, but the rooms stand in
the text in any order. Jumps that follow jumps, and dead code, come about by chance.
"""

import random
from itertools import pairwise

from soundness.subject import Subject

_ROOMS = 9
_VARIABLES = "abc"
_INPUTS = tuple((str(bits * 37 % 256),) for bits in range(12))


def maze(seed: int) -> Subject:
    chance = random.Random(f"maze {seed}")
    order = [*chance.sample(range(_ROOMS), _ROOMS), _ROOMS]
    lines = [f"unsigned {name} = 2;" for name in _VARIABLES] + ["goto room0;"]
    for room, following in pairwise(order):
        lines += [f"room{room}:;", *_room(chance, room, can_fall=following > room)]
    lines.append(f"room{_ROOMS}:")
    lines += [f'printf("@{tag} %u\\n", {name});' for tag, name in enumerate(_VARIABLES, 1)]
    text = (
        "int atoi(const char *), printf(const char *, ...);\n"
        "int main(int argc, char **argv) {\n"
        "  unsigned input = atoi(argv[1]);\n"
        + "".join(f"  {line}\n" for line in lines)
        + "  return 0;\n}\n"
    )
    return Subject(f"maze-{seed}", "c", {"main.c": text}, _INPUTS)


def _room(chance: random.Random, room: int, can_fall: bool) -> list[str]:
    exits = [f"goto room{min(room + chance.randint(1, 3), _ROOMS)};" for _ in range(2)]
    lines = []
    if chance.random() < 0.4:
        name = chance.choice(_VARIABLES)
        lines.append(f"{name} = {name} * 3 + {room};")
    if chance.random() < 0.7:
        lines.append(f"if ((input>>{chance.randrange(8)}&1) == 0) {exits[0]}")
    if not can_fall or chance.random() < 0.5:
        lines.append(exits[1])
    return lines
