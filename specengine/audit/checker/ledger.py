"""Checks a record's inputs and steps in order, keeping each checked value for the steps that use it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from specengine.audit.checker import formula_reader
from specengine.audit.checker.amounts import Amount, Content, Entry, amount_of, exact_number
from specengine.audit.checker.calculator import TESTS, Calculator, Item
from specengine.audit.checker.formula_check import check_formula
from specengine.audit.checker.operations import Effort, differ_by_noise
from specengine.audit.faults import WrongError, alike, excerpt, require_equal
from specengine.base.messages import _


class Ledger:
    """Every method raises WrongError where the record does not follow."""

    def __init__(self, methods: Sequence[Entry], effort: Effort) -> None:
        self.effort = effort
        self.by_path: dict[str, Entry] = {}
        self.unused: dict[str, Entry] = {}
        """What no later step, result or verdict has read so far."""
        self.methods = {method["id"]: method for method in methods}
        self._formulas: dict[str, tuple[formula_reader.Term, set[str]]] = {}
        self._amounts: dict[str, Amount] = {}
        self._procedures: set[str] = set()
        self._contests: dict[str, tuple[Sequence[str], int]] = {}

    def enter(self, entry: Entry, due_id: str) -> None:
        if entry["id"] != due_id:
            raise WrongError(_("it stands where {id} should: one is missing, or out of order", id=due_id))
        if entry["kind"] == "since":
            for name in (entry["step"], *entry["read"]):
                self.read(name)
            require_equal("holds", all([self.read(name).content is True for name in entry["holds"]]), True)  # noqa: C419
            return
        if entry["kind"] == "procedure":
            for name in entry["inputs"]:
                self.read(name)
            self._procedures.add(due_id)
        else:
            self._check(entry)
            self._amounts[due_id] = amount_of(entry)
        if entry["kind"] != "table" and not formula_reader.is_cell(entry["path"]):
            self.unused[due_id] = entry  # Tables and their cells are recorded even if nothing reads them.
        if entry["path"] is not None and self.by_path.setdefault(entry["path"], entry) is not entry:
            raise WrongError(_("an earlier one has the same path"))

    def read(self, name: str) -> Amount:
        if name not in self._amounts:
            raise _dangling(name)
        self.unused.pop(name, None)
        return self._amounts[name]

    def number(self, name: str) -> Fraction:
        content = self.read(name).content
        if not isinstance(content, Fraction):
            raise WrongError(_("`{text}` is not a number", text=excerpt(name)))
        return content

    def holds(self, condition: Entry) -> bool:
        sign = condition["operator"]
        if sign in TESTS:
            left, right = self.read(condition["left"]), self.read(condition["right"])
            return self.compare(left.content, sign, right.content, left.approximate or right.approximate)
        parts = [self.holds(part) for part in condition["parts"]]
        return any(parts) if sign == "or" else all(parts) if sign == "and" else not all(parts)

    def compare(self, left: Content, sign: str, right: Content, approximate: bool) -> bool:
        if type(left) is not type(right) or (isinstance(left, tuple | bool) and sign not in ("=", "!=")):
            raise WrongError(_("it compares things that cannot be compared"))
        self.effort.spend(_size(left))
        if isinstance(left, Fraction) and isinstance(right, Fraction):
            self.effort.spend_on(left, right)
            if approximate and differ_by_noise(left, right):
                left = right
        return TESTS[sign](left, right)

    def _check(self, step: Entry) -> None:
        match step["kind"]:
            case "formula":
                self._formula(step)
            case "reference":
                target = self.read(step["target"])
                _require_same(step, target)
                require_equal("unit", step.get("target_unit", step["unit"]), target.unit)
                if step["target"] in self._contests:
                    self._contests[step["id"]] = self._contests[step["target"]]
            case "choice":
                self._choice(step)
            case "decision":
                require_equal("value", step["value"], self.holds(step["condition"]))
            case "list":
                items = [self.read(name) for name in step["items"]]
                content = tuple(item.content for item in items)
                _require_same(step, Amount(content, "", any(item.approximate for item in items)))
            case "table":
                self._table(step)
            case "answer":
                if step["procedure"] not in self._procedures:
                    raise _dangling(step["procedure"])
                self.unused.pop(step["procedure"], None)

    def _formula(self, step: Entry) -> None:
        method = self.methods.get(step["method"])
        if method is None:
            raise _dangling(step["method"])
        require_equal("formula", step["formula"], method["formula"])
        require_equal("unit", step["unit"], method["unit"])
        if step["method"] not in self._formulas:
            parsed = formula_reader.parse(formula_reader.tokens(step["formula"]))
            self._formulas[step["method"]] = parsed, set(formula_reader.names_in(parsed))
        formula, names = self._formulas[step["method"]]
        if step["arguments"].keys() != method["parameters"].keys() or not names <= step["arguments"].keys():
            raise WrongError(_("its arguments are not those that its formula takes"))
        arguments = {
            name: [self._argument(step, item, method["parameters"][name]) for item in given]
            if isinstance(given, list)
            else self._argument(step, given, method["parameters"][name])
            for name, given in step["arguments"].items()
        }
        check_formula(step, formula, arguments, exact_number(step["exact"]), self.effort)
        if "candidates" in step:
            winner = Calculator(self.effort, step.get("approximate", False)).winner(formula, arguments)
            if winner is None or winner >= len(step["candidates"]):
                raise WrongError(_("it names candidates that it does not choose among"))
            self._contests[step["id"]] = step["candidates"], winner

    def _argument(self, step: Entry, name: str, parameter: Entry) -> Item:
        amount = self.read(name)
        if amount.unit != parameter["unit"]:
            problem = _(
                "it takes {id} to be in `{due}`, but that is in `{unit}`",
                id=excerpt(name),
                due=excerpt(parameter["unit"]),
                unit=excerpt(amount.unit),
            )
            raise WrongError(problem)
        if amount.approximate:
            require_equal("approximate", step.get("approximate", False), True)
        return amount.content if isinstance(amount.content, str | bool) else self.number(name)

    def _choice(self, step: Entry) -> None:
        self.read(step["contest"])
        names, winner = self._contests.get(step["contest"], ((), -1))
        options = [self.read(name) for name in step.get("options", ())]
        if not names or ("options" in step and len(options) != len(names)):
            raise WrongError(_("it names candidates that it does not choose among"))
        require_equal("winner", step["winner"], winner + 1)
        chosen = options[winner] if options else Amount(names[winner], "", False)
        for position in step.get("item", ()):
            if not isinstance(chosen.content, tuple) or not 1 <= position <= len(chosen.content):
                raise _dangling(str(position))
            chosen = Amount(chosen.content[position - 1], chosen.unit, step.get("approximate", False))
        _require_same(step, chosen)

    def _table(self, step: Entry) -> None:
        require_equal("value", step["value"], len(step["rows"]))
        for row in step["rows"]:
            if len(row) != len(step["columns"]):
                raise WrongError(_("its lists differ in length"))
            for name in filter(None, row):
                self.read(name)


def _require_same(step: Entry, due: Amount) -> None:
    stated = amount_of(step)
    if not alike(stated.content, due.content):
        if isinstance(due.content, Fraction):
            require_equal("exact", step.get("exact"), str(due.content))
        raise WrongError(_("its value is not that of what it is made from"))
    require_equal("approximate", stated.approximate, due.approximate)


def _size(content: Content) -> int:
    if isinstance(content, tuple):
        return 1 + sum(map(_size, content))
    return len(content) >> 10 if isinstance(content, str) else 1


def _dangling(name: str) -> WrongError:
    return WrongError(_("it uses {id}, which does not stand before it", id=excerpt(name) or '""'))
