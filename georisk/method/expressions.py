"""A printed formula: arithmetic in Python's syntax, set as a line of mathematics."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from georisk.language import Language


@dataclass(frozen=True)
class Run:
    text: str
    level: Literal["", "sub", "sup"] = ""


Math = tuple[Run, ...]

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "lg": math.log10,
    "atan": math.atan,
    "min": min,
    "max": max,
    "abs": abs,
    # These three are in degrees.
    "sin": lambda angle_deg: math.sin(math.radians(angle_deg)),
    "cos": lambda angle_deg: math.cos(math.radians(angle_deg)),
    "acos": lambda cosine: math.degrees(math.acos(cosine)),
    "Φ": lambda x: math.erfc(-x / math.sqrt(2)) / 2,
    "Σ": math.fsum,
    "Π": math.prod,
    "ΣΠ": lambda rows: math.fsum(map(math.prod, rows)),
    "pairs": lambda first, second: list(zip(first, second, strict=True)),
}
_RUSSIAN_FUNCTIONS = {"atan": "arctg", "acos": "arccos"}
_CHOICE, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_OPERATORS: dict[type, tuple[str, int, Callable[[Any, Any], Any]]] = {
    ast.Add: (" + ", _SUM, operator.add),
    ast.Sub: (" − ", _SUM, operator.sub),
    ast.Mult: ("·", _PRODUCT, operator.mul),
    ast.Div: ("/", _PRODUCT, operator.truediv),
    ast.Pow: ("", _POWER, math.pow),
    ast.Lt: (" < ", _CHOICE, operator.lt),
    ast.LtE: (" ≤ ", _CHOICE, operator.le),
    ast.Gt: (" > ", _CHOICE, operator.gt),
    ast.GtE: (" ≥ ", _CHOICE, operator.ge),
    ast.Eq: (" = ", _CHOICE, operator.eq),
}


@cache
def parsed(text: str) -> ast.expr:
    return ast.parse(f"({text})", mode="eval").body


def names_in(node: ast.expr) -> list[str]:
    """In the order of the text."""
    found = [each for each in ast.walk(node) if isinstance(each, ast.Name)]
    found.sort(key=lambda each: (each.lineno, each.col_offset))
    return list(dict.fromkeys(each.id for each in found if each.id not in (*_FUNCTIONS, "π")))


def value_of(node: ast.expr, values: Mapping[str, Any]) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return math.pi if name == "π" else values[name]
        case ast.UnaryOp(ast.USub(), operand):
            return -value_of(operand, values)
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            return _OPERATORS[type(sign)][2](value_of(left, values), value_of(right, values))
        case ast.Call(ast.Name(name), arguments):
            return _FUNCTIONS[name](*(value_of(each, values) for each in arguments))
        case ast.IfExp(test, body, otherwise):
            return value_of(body if value_of(test, values) else otherwise, values)
    raise ValueError(f"no formula may hold {ast.unparse(node)}")


def as_text(line: Math) -> str:
    """For a terminal."""
    return "".join(_plain(run) for run in line)


def _plain(run: Run) -> str:
    if run.level == "sup" and run.text in ("2", "3"):
        return {"2": "²", "3": "³"}[run.text]
    is_one_word = run.text.replace(".", "").replace(",", "").isalnum()
    if run.level == "sup":
        return f"^{run.text}" if is_one_word else f"^({run.text})"
    return f"_{run.text}" if run.level == "sub" else run.text


def symbol(text: str, say: Language) -> Math:
    """What follows an underscore is a subscript. The catalogue has those that are words, as "_LFL"."""
    letter, _, below = text.partition("_")
    return (Run(letter), Run(say(f"_{below}")[1:], "sub")) if below else (Run(letter),)


def figure(value: float, say: Language) -> str:
    """A stated number in full, and a computed one to five digits."""
    is_stated = math.isclose(float(f"{value:.7g}"), value, rel_tol=1e-14)
    # A distance lacks the micron by which a point on an edge counts as inside.
    lacks_a_micron = value > 1 and f"{value:.6f}".endswith("999")
    return say.number(value, 7 if is_stated and not lacks_a_micron else 5)


@dataclass(frozen=True)
class Setter:
    """Sets a formula with its symbols, or with none its numbers. Of a choice, only what holds is set."""

    values: Mapping[str, Any]
    say: Language
    symbols: Mapping[str, Math] | None = None

    def __call__(self, node: ast.expr) -> Math:
        return self._set(node)[0]

    def _set(self, node: ast.expr) -> tuple[Math, int]:
        """With how tightly it binds."""
        match node:
            case ast.IfExp(test, body, otherwise):
                return self._set(body if value_of(test, self.values) else otherwise)
            case ast.Name("π"):
                return (Run("π"),), _ATOM
            case ast.Name(name) if self.symbols is not None:
                return self.symbols[name], _ATOM
            case ast.Name() | ast.Constant():
                return self._number(value_of(node, self.values))
            case ast.UnaryOp(ast.USub(), operand):
                held = self._held(operand, _PRODUCT)
                return (Run("−"), *(_bracketed(held) if held[0].text.startswith("−") else held)), _PRODUCT
            case ast.BinOp(left, ast.Pow(), right):
                return (*self._held(left, _ATOM), Run(as_text(self(right)), "sup")), _POWER
            case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
                text, rank, _ = _OPERATORS[type(sign)]
                after = self._held(right, rank if isinstance(sign, ast.Mult) else rank + 1)
                after = _bracketed(after) if after[0].text.startswith("−") else after
                before = self._held(left, rank)
                if isinstance(sign, ast.Mult) and isinstance(getattr(left, "op", None), ast.Div):
                    # By hand, a/b·c might be read as a/(b·c).
                    before = _bracketed(before)
                return (*before, Run(text), *after), rank
            case ast.Call(ast.Name("Σ" | "Π" | "ΣΠ" as name), [rows]) if self.symbols is None:
                return self._spelt_out(name, value_of(rows, self.values))
            case ast.Call(ast.Name("sqrt"), [argument]):
                return (Run("√"), *_bracketed(self(argument))), _POWER
            case ast.Call(ast.Name(name), arguments):
                return self._call(name, arguments), _ATOM
        raise ValueError(f"no formula may hold {ast.unparse(node)}")

    def _held(self, node: ast.expr, least: int) -> Math:
        line, rank = self._set(node)
        return line if rank >= least else _bracketed(line)

    def _number(self, value: float) -> tuple[Math, int]:
        text = figure(float(value), self.say).replace("-", "−", value < 0)
        rank = _PRODUCT if value < 0 or "·" in text or "e" in text else _ATOM
        return (Run(text),), rank

    def _call(self, name: str, arguments: list[ast.expr]) -> Math:
        inside = [run for each in arguments for run in (Run(self.say.listed(["", ""])), *self(each))][1:]
        if name == "pairs":
            return tuple(inside)
        if name in ("sin", "cos") and self.symbols is None:
            inside.append(Run("°"))
        name = _RUSSIAN_FUNCTIONS.get(name, name) if self.say.code == "ru" else name
        return Run(name), *_bracketed(tuple(inside))

    def _spelt_out(self, name: str, values: Any) -> tuple[Math, int]:
        rows = {"Σ": [[each] for each in values], "Π": [values]}.get(name, values)
        text = " + ".join("·".join(figure(float(each), self.say) for each in row) for row in rows)
        return (Run(text),), _SUM if len(rows) > 1 else _PRODUCT


def _bracketed(line: Math) -> Math:
    return Run("("), *line, Run(")")
