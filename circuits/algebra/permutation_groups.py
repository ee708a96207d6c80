"""The group that some permutations generate."""

import re
from collections.abc import Iterable

from ...core import InputError
from ...core.limits import require_within
from .groups import Group, require_order

_GENERATOR = re.compile(r"(?:([A-Za-z][A-Za-z0-9_]*)\s*:?=\s*)?((?:\([^()]*\)\s*)+)(?:[,;]\s*)?")
_EXAMPLE = "as in 'r=(1,2,3)(4,5); s=(1,2)'"


def permutation_group(value: object) -> Group:
    """Reads generators in cycle notation. Those with no name are g1, g2 and so on. As in GAP, gh applies g first."""
    moves = _read_generators(value)
    points = {point: index for index, point in enumerate(sorted({point for each in moves.values() for point in each}))}
    generators = {name: tuple(points[each.get(point, point)] for point in points) for name, each in moves.items()}
    elements = [tuple(range(len(points)))]
    numbers = {elements[0]: 0}
    for element in elements:
        for generator in generators.values():
            if (product := tuple([generator[point] for point in element])) not in numbers:
                numbers[product] = len(elements)
                elements.append(product)
        require_order(len(elements), "--generators: the group")
        require_within("QUBITS", len(elements) * len(points), "--generators: listing the group takes {} points or more")

    def times(left: int, right: int) -> int:
        return numbers[tuple(map(elements[right].__getitem__, elements[left]))]

    names = {name: numbers[generator] for name, generator in generators.items()}
    return Group(order=len(elements), identity=0, times=times, names=names)


def _read_generators(value: object) -> dict[str, dict[int, int]]:
    texts = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if not all(isinstance(text, str) for text in texts) or not any(str(text).strip() for text in texts):
        raise InputError(f"--generators: expected permutations as cycles, {_EXAMPLE}, but got {value!r}")
    text = re.sub(r"\n(?=\s*[^\s,;)\]0-9])(?<=\)\n)", ";", "; ".join(str(each).strip(" ,;") for each in texts).strip())
    if wrapped := re.fullmatch(r"(?s)Group\s*\(\s*(.*?)\s*\);*", text):
        text = wrapped[1]
    text = text.removeprefix("[").removesuffix("]").strip()
    moves: dict[str, dict[int, int]] = {}
    position = 0
    while position < len(text) or not moves:
        if not (found := _GENERATOR.match(text, position)):
            raise InputError(f"--generators: cannot read {text!r} at {text[position:]!r}; write cycles, {_EXAMPLE}")
        name, position = found[1] or f"g{len(moves) + 1}", found.end()
        if name in moves:
            raise InputError(f"--generators: two generators have the name {name}")
        moves[name] = _read_cycles(found[2], name)
    for name in moves:
        if len(name) > 1 and all(letter in moves for letter in name):
            raise InputError(f"--generators: the name {name} could be a product of others; choose another")
    return moves


def _read_cycles(text: str, name: str) -> dict[int, int]:
    images: dict[int, int] = {}
    for cycle in re.findall(r"\(([^()]*)\)", text):
        words = cycle.replace(",", " ").split()
        place = f"--generators: in the cycle ({cycle}) of {name}"
        if bad := [word for word in words if not re.fullmatch("[0-9]{1,18}", word)]:
            raise InputError(f"{place}, {bad[0]!r} is no whole number from 0 up")
        if len(words) == 1 and len(words[0]) > 1 and "," not in text and not re.search(r"[0-9]\s+[0-9]", text):
            raise InputError(f"{place}, put commas or spaces between the points")
        points = list(map(int, words))
        for point, image in zip(points, points[1:] + points[:1], strict=True):
            if point in images:
                raise InputError(
                    f"{place}, the point {point} comes up again; the cycles of a generator must be disjoint, and a "
                    "semicolon or a comma parts two generators"
                )
            images[point] = image
    return images
