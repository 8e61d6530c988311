"""Which formulas a plugin's method calls, read from its bytecode so that it can be described without being run."""

from __future__ import annotations

import dis
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType

from specengine.maths.formula import Formula
from specengine.plugin.blocks import Block
from specengine.plugin.kinds import InTheLanguage, Method


def formulas_used(method: Method) -> list[Formula]:
    """Those that it names itself, or through its plugin's helpers; not those of other results."""
    how, owner = method.how, method.owner
    if isinstance(how, InTheLanguage):
        return list(how.formulas.values())
    found: dict[Formula, None] = {how: None} if isinstance(how, Formula) else {}
    seen = [how] if isinstance(how, FunctionType) else []
    for function in seen:
        package = function.__module__.partition(".")[0]
        enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
        for thing in (*enclosed, *_named(function.__code__, function.__globals__, owner)):
            if isinstance(thing, Formula):
                found[thing] = None
            elif isinstance(thing, FunctionType | type) and thing.__module__.partition(".")[0] == package:
                parts = vars(thing).values() if isinstance(thing, type) and not issubclass(thing, Block) else [thing]
                seen += [part for part in parts if isinstance(part, FunctionType) and part not in seen]
    return list(found)


def _named(code: CodeType, names: dict[str, object], owner: type) -> Iterator[object]:
    holder: object = None
    for instruction in dis.get_instructions(code):
        operation, argument = instruction.opname, instruction.argval
        if operation == "LOAD_GLOBAL":
            holder = names.get(argument)
        elif operation in ("LOAD_ATTR", "LOAD_METHOD") and (holder is owner or isinstance(holder, ModuleType)):
            holder = getattr(holder, argument, None)
        elif operation != "PUSH_NULL":
            is_self = "LOAD_" in operation and (argument[-1:] if isinstance(argument, tuple) else (argument,)) == (
                "self",
            )
            holder = owner if is_self else None
        yield holder
        if isinstance(argument, CodeType):
            yield from _named(argument, names, owner)
