"""Writes specs with labelled lets, own tables and methods: mostly sound, and then perhaps damaged."""

import re

from specengine.spec.syntax.keywords import CORE_KINDS, FUNCTION_WORDS, KEYWORDS, translated

UNITS = {"": [""], "length": ["m", "km"], "time": ["min", "h", "s"], "speed": ["km/h", "m/s"], "share": ["%", "‰"]}
NAMES = ["a", "b", "l", "v", "t_ож", "α", "n_1", "total", "input", "in", "time", "count", '"два слова"']
LABELS = ['"Length"', '"a | b *c* <i>"', '"=1+1"', '""', "«Путь»", '"{x} `y`"']
SYMBOLS = ['"t′_ож,i"', '"T"', '"x^2"', '"Σt"']
WORDS = "let result input method columns where with in or symbol source table rule previous empirical time text"
SIGNS = '= { } ( ) [ ] ; . | "x" 0 -1 1e30 m °C yes [1] t a'
LIKE_WORDS = ["в", "и", "і", "з", "с", "из", "таблица", "метод", "правило", "результат", "сумма", "горка", "де"]
STRAYS = [*WORDS.split(), *LIKE_WORDS, "пусть", "нехай", "дано", "language ru", *SIGNS.split(), "\n", ""]


class Writer:
    """`known` maps each name in sight to what it measures, and `tables` each table to its columns."""

    def __init__(self, random):
        self.random, self.pick = random, random.choice

    def chance(self, share):
        return self.random.random() < share

    def number(self, measure):
        return f"{self.pick(['1', '2', '3', '0.5', '12', '7', '0'])} {self.pick(UNITS[measure])}".strip()

    def condition(self, known, tables, row):
        measure = self.pick(list(UNITS))
        left, right = (self.expression(measure, known, tables, row, 0) for _ in "lr")
        if (labels := [name for name in known if known[name] == "label"]) and self.chance(0.4):
            return f'{self.pick(labels)} = "east"'
        return f"{left} {self.pick(['<', '>=', '=', '!='])} {right}" + self.pick(["", "", " and 1 < 2", " or 2 < 1"])

    def expression(self, measure, known, tables, row=None, depth=2):
        if self.chance(0.01):
            measure = self.pick(list(UNITS))
        names = [name for name in known if known[name] == measure and name[0] != '"']
        if not depth or self.chance(0.15):
            return self.pick(names) if names and self.chance(0.85) else self.number(measure)

        def part(of=measure):
            return self.expression(of, known, tables, row, depth - 1)

        forms = [
            lambda: f"{part()} {self.pick('+-')} {part()}",
            lambda: f"({part()}) {self.pick('**/')} ({part('')})",
            lambda: f"if({self.condition(known, tables, row)}; {part()}; {part()})",
            lambda: f"{self.pick(['max', 'min', 'ceil'])}({part()}; {part()})",
        ]
        forms += [lambda: f"({part('length')}) / ({part('speed')})"] * (measure == "time")
        forms += [lambda: self.pick(["sqrt({})", "exp(-({}))", "({})²", "sum(range(1; {}))"]).format(part())] * (
            not measure
        )
        if measure == "time" and (moments := [name for name in known if known[name] == "moment"]):
            forms += [lambda: f"{self.pick(moments)} - {self.pick(moments)}"] * 3
        if above := [name for name in row or () if row[name] == measure]:
            forms += [lambda: f"previous({self.pick(above)}; {self.pick([part(), '0'])})"] * 2
        if columns := [(table, name) for table in tables for name in tables[table] if tables[table][name] == measure]:
            table, name = self.pick(columns)
            key, of = self.pick(list(tables[table].items()))
            y, x = f"{table}.{name}", f"{table}.{key}"
            forms += [lambda: self.pick(["sum({})", "max({})", "mean({})", "sum({} * 2)"]).format(y)]
            forms += [lambda: f"{table}[{self.pick('112')}].{name}"]
            if of == "label":
                forms += [lambda: f'lookup({y}; {x} = "east")']
            elif of != "moment":
                forms += [lambda: f"count({x} > {part(of)}) * ({part()})"]
                forms += [lambda: f"lookup({y}; {x} >= {part(of)})", lambda: f"interpolate({y}; {x}; {part(of)})"]
        return self.pick(forms)()

    def caption(self, unit):
        label, symbol = f" {self.pick(LABELS)}", f" symbol {self.pick(SYMBOLS)}"
        return label * self.chance(0.5) + symbol * self.chance(0.25) + f" in {unit}" * bool(unit)

    def fresh(self, *taken):
        free = [name for name in NAMES if not any(name in names for names in taken)]
        return self.pick(free) if free else f"x{self.random.randrange(999)}"

    def columns(self):
        names = self.random.sample(NAMES[:8], self.random.randint(1, 3))
        return {name: self.pick([*UNITS, *UNITS, "label", "label", "moment"]) for name in names}

    def table(self, columns):
        headings = {name: f"Графа {name}" if self.chance(0.1) else name for name in columns}
        units = [self.pick(UNITS.get(measure, [""])) for measure in columns.values()]
        rows = [
            [f"{heading}, {unit}" if unit else heading for heading, unit in zip(headings.values(), units, strict=True)]
        ]
        for at in range(self.pick([0, 1, 2, 2, 3, 3, 3, 5, 5, 14])):
            words = {"label": ["east", "west"][at % 2], "moment": f"2025-05-01 {at + 8:02}:30"}
            cells = (words.get(of, str(at * at * 6 + 1)) for of in columns.values())
            rows.append([self.pick(["", "0", "=1+1"]) if self.chance(0.02) else cell for cell in cells])
        renamed = "; ".join(f'{name} = "{heading}"' for name, heading in headings.items() if name != heading)
        lines = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        return f"table {{\n{lines}}}" + f" with {{ {renamed} }}" * bool(renamed)

    def definition(self, keyword, known, tables):
        measure = self.pick(list(UNITS))
        unit = self.pick(UNITS[measure]) if self.chance(0.7) else ""
        if tables and self.chance(0.5):
            table = self.pick(list(tables))
            row = tables[table]
            name = self.fresh(row)
            value = self.expression(measure, known | row, tables, row | ({name: measure} if name[0] != '"' else {}))
            row[name], name = measure, f"{table}.{name}"
        else:
            name, value = self.fresh(known), self.expression(measure, known, tables)
            if unit and self.chance(0.1):
                value = f"empirical(0.06 * {self.pick(list(known) or ['2'])})"
            known[name] = measure
        return f"{keyword} {name}{self.caption(unit)} = {value}" + ' source "Made up"' * self.chance(0.15)

    def input(self, name, measure, known):
        if measure == "moment":
            return f"input {name} in time"
        if measure == "label":
            return f"input {name}" + self.pick([" in text", f' where {name} = "east" or {name} = "west"'])
        text = f"input {name}{self.caption(self.pick(UNITS[measure]))}"
        if name[0] != '"' and self.chance(0.3):
            text += f" where {name} >= {self.pick(['0', self.expression(measure, known, {}, None, 0)])}"
        return text + f" = {self.expression(measure, known, {}, None, self.pick([0, 1]))}" * self.chance(0.3)

    def method(self):
        """Its text, and a block of it."""
        known, tables, lines, stated = {}, {}, [], []
        for _ in range(self.random.randint(1, 3)):
            name, measure = self.fresh(known), self.pick([*UNITS, "label"])
            lines.append(self.input(name, measure, known))
            known[name] = measure
            stated += [f"{name} = {'east' if measure == 'label' else self.number(measure)}"] * self.chance(0.85)
        if self.chance(0.6):
            columns = tables["t"] = self.columns()
            inputs = "; ".join(self.input(name, measure, {}) for name, measure in columns.items())
            has_a_default = self.chance(0.4)
            lines.append(f"input t columns {{ {inputs} }}" + f" = {self.table(columns)}" * has_a_default)
            stated += [f"t = {self.table(columns)}"] * (not has_a_default or self.chance(0.3))
        lines += [self.definition(it, known, tables) for it in ["let"] * self.pick([0, 1, 2]) + ["result"]]
        lines += [f"rule {self.pick(LABELS)}: {self.condition(known, tables, None)}"] * self.chance(0.4)
        heading = "method own" + f" {self.pick(LABELS)}" * self.chance(0.5) + ' source "Book"' * self.chance(0.5)
        blocks = ["\n".join([f"own {name} {{", *stated, "}"]) for name in ["one", "two"][: self.pick([1, 1, 2])]]
        return "\n".join([f"{heading} {{", *lines, "}\n"]), blocks

    def spec(self):
        method, lines = self.method() if self.chance(0.55) else ("", [])
        known, tables = {}, {}
        for name in ["t", "u"][: self.pick([0, 0, 1] if method else [0, 1, 1, 2])]:
            tables[name] = self.columns()
            lines.append(f"let {name}{self.caption('')} = {self.table(tables[name])}")
        lines += [self.definition("let", known, tables) for _ in range(self.random.randint(0, 1 if method else 4))]
        lines += [f'rule "Holds": {self.condition(known, tables, None)}'] * self.chance(0.2)
        for name in [name for name in known if name[0] != '"'][: self.pick([0, 0, 0, 1])]:
            lines += [f"expect {name} = {self.number(known[name])}"] * self.chance(0.5)
            lines += [f"scenario other {{ {name} = {self.number(known[name])} }}"]
        for table in list(tables)[: self.chance(0.2) and "scenario" not in "".join(lines)]:
            name, measure = self.pick(list(tables[table].items()))
            lines += [
                f"scenario other {{ {table}[1].{name} = {self.number(measure) if measure in UNITS else 'west'} }}"
            ]
        return method + "\n".join(['station "Made up" {', *lines, "}\n"])

    def reworded(self, text, language):
        """With most of its words in that language, and names of its own that are spelt like keywords and units."""
        if language == "en":
            return text
        words = {**KEYWORDS, **CORE_KINDS, **FUNCTION_WORDS}
        own = dict(zip(["a", "l", "total", "u"], self.random.sample(LIKE_WORDS, 4), strict=True))

        def reworded(found):
            word, is_called = found[0], text[found.end() :].startswith("(")
            is_a_name = word in ("in", "input", "count", "min") and not is_called and not self.chance(0.05)
            is_a_name &= not re.match(r" (in|input) (?![-+*/=<>!]|in |where )\S", text[found.start() - 1 :])
            if word == "h" and self.chance(0.3):
                return "год"
            is_kept = word != "station" and (is_a_name or self.chance(0.2))
            return own.get(word) or (word if is_kept else translated(word, language, words))

        return re.sub(r'"[^"\n]*"|\w+', reworded, text)

    def damaged(self, text):
        pieces = re.findall(r'"[^"\n]*"|\w+|\s+|.', text)
        for _ in range(self.pick([1, 1, 2])):
            at = self.pick([at for at, piece in enumerate(pieces) if piece != " "])
            pieces[at] = self.pick([self.pick(STRAYS), self.pick(pieces), f"{pieces[at]} {self.pick(STRAYS)} "])
        return "".join(pieces)


def program(random):
    writer = Writer(random)
    text = writer.reworded(writer.spec(), writer.pick(["en", "en", "ru", "uk"]))
    return writer.damaged(text) if writer.chance(0.35) else text
