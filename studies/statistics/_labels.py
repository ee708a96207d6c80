"""Short names that tell curves apart, such as "[[144,12,12]], relay-osd"."""

import re
from collections.abc import Sequence
from typing import Any

from ._curves import GROW_WITH_SIZE

_PARAMETERS = ("n", "k", "d", "nkd")
_OF_THE_CODE = {*GROW_WITH_SIZE, "a", "b", "A", "B", "C", "operator_hash"}
"""Beside a code's parameters, these say nothing more unless two curves differ in nothing else."""


def facts_of(decoder: str | None, metadata: object) -> dict[str, Any]:
    if not isinstance(metadata, dict):
        metadata = {} if metadata is None else {"metadata": metadata}
    return {"decoder": decoder} | {key: value for key, value in metadata.items() if key != "decoder"}


def tell_apart(facts: Sequence[dict[str, Any]]) -> tuple[str, list[str]]:
    """A title with what all share, and for each a label with its code and whatever else it needs."""
    keys = list(dict.fromkeys(key for each in facts for key in each))
    shared = [key for key in keys if all(key in each and each[key] == facts[0][key] for each in facts)]
    codes = [_code_of(each) for each in facts]
    implied = {*_OF_THE_CODE, "c", "name"} if all(codes) else set()
    if any(each.get("r") != each.get("d") for each in facts):
        implied.discard("r")
    shown = [key for key in keys if key not in shared and key not in implied]
    labels = [_text(each, shown, code) for each, code in zip(facts, codes, strict=True)]
    for label in {label for label in labels if labels.count(label) > 1}:
        twins = [index for index, other in enumerate(labels) if other == label]
        more = [key for key in keys if key in shown or len({repr(facts[index].get(key)) for index in twins}) > 1]
        for index in twins:
            labels[index] = _text(facts[index], more, codes[index])
    hidden = {*_PARAMETERS, "c", "name", "h", "order_hash"} if all(codes) else set()
    return _text(facts[0], [key for key in shared if key not in hidden], ""), labels


def _code_of(facts: dict[str, Any]) -> str:
    """Its name is left out if that says no more than its parameters."""
    if "n" in facts and "k" in facts:
        parameters = f"[[{','.join(str(facts[key]) for key in 'nkd' if key in facts)}]]"
    elif not (parameters := str(facts.get("nkd", ""))):
        return ""
    name = str(facts.get("name", facts.get("c", "")))
    return parameters if re.fullmatch(rf"|css|[a-z]{{2}}{facts.get('n')}", name) else f"{name} {parameters}"


def _text(facts: dict[str, Any], keys: Sequence[str], code: str) -> str:
    terms = (
        str(facts[key]) if key in ("decoder", "file") else f"{key}={facts[key]}"
        for key in keys
        if facts.get(key) is not None
    )
    return ", ".join(filter(None, [code, *terms]))
