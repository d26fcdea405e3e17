"""A small AutoLISP: one namespace, dynamic scope, and only the functions that the plug-in may use.

A list is a Python list, nil is None, and a dotted pair is a Dotted.
"""

import math
import operator
import re
from fnmatch import fnmatchcase
from functools import reduce
from typing import NamedTuple


class Symbol(NamedTuple):
    name: str


class Dotted(NamedTuple):
    car: object
    cdr: object


class Function(NamedTuple):
    parameters: list
    body: list


class LispError(Exception):
    pass


T = Symbol("T")
_TOKEN = re.compile(r'\s+|;[^\n]*|("(?:[^"\\]|\\.)*"|[()\']|[^\s()\'";]+)', re.DOTALL)
_ESCAPE = re.compile(r"\\(U\+[0-9A-F]{4}|[0-7]{3}|.)", re.DOTALL)


def _unescape(match):
    code = match[1]
    if len(code) > 1:
        return chr(int(code[2:], 16) if code[0] == "U" else int(code, 8))
    return {"n": "\n", "\\": "\\", '"': '"'}[code]


def parse(text):
    assert text.isascii()
    tokens = [token for token in _TOKEN.findall(text) if token][::-1]
    forms = []
    while tokens:
        forms.append(_form(tokens))
    return forms


def _form(tokens):
    token = tokens.pop()
    assert token != ")", "a stray closing parenthesis"
    if token == "'":
        return [Symbol("QUOTE"), _form(tokens)]
    if token == "(":
        items = []
        while tokens[-1] != ")":
            items.append(_form(tokens))
        tokens.pop()
        return _cons(items[0], items[2]) if len(items) == 3 and items[1] == Symbol(".") else items or None
    if token[0] == '"':
        return _ESCAPE.sub(_unescape, token[1:-1])
    if re.fullmatch(r"-?\d+", token):
        assert abs(int(token)) < 2**31
        return int(token)
    if re.fullmatch(r"-?\d+\.\d+", token):
        return float(token)
    return None if token.upper() == "NIL" else Symbol(token.upper())


def _cons(first, rest):
    return [first, *(rest or [])] if rest is None or isinstance(rest, list) else Dotted(first, rest)


def _items(value):
    if value is not None and not isinstance(value, list):
        raise LispError(f"bad argument type: listp {value!r}")
    return value or []


def car(value):
    return value.car if isinstance(value, Dotted) else next(iter(_items(value)), None)


def cdr(value):
    return value.cdr if isinstance(value, Dotted) else _items(value)[1:] or None


def _nth(index, items):
    if items is None:
        raise LispError("bad argument type: consp nil")
    return items[index] if index < len(items) else None


_PURE = {
    "car": car,
    "cdr": cdr,
    "cadr": lambda value: car(cdr(value)),
    "caddr": lambda value: car(cdr(cdr(value))),
    "cons": _cons,
    "list": lambda *items: list(items),
    "append": lambda *lists: [item for items in lists for item in _items(items)],
    "reverse": lambda items: _items(items)[::-1],
    "length": lambda items: len(_items(items)),
    "nth": _nth,
    "assoc": lambda key, items: next((item for item in _items(items) if car(item) == key), None),
    "subst": lambda new, old, items: [new if item == old else item for item in _items(items)],
    "not": lambda value: value is None,
    "=": operator.eq,
    "/=": operator.ne,
    "<": operator.lt,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: a // b if isinstance(a + b, int) else a / b,
    "1+": lambda number: number + 1,
    "1-": lambda number: number - 1,
    "rem": operator.mod,
    "logand": operator.and_,
    "distance": math.dist,
    "itoa": lambda number: f"{number:d}",
    "rtos": lambda number, _mode, digits: f"{number:.{digits}f}",
    "strcat": lambda *texts: reduce(operator.add, texts, ""),
    "strcase": str.upper,
    "wcmatch": lambda text, patterns: any(fnmatchcase(text, pattern) for pattern in patterns.split(",")),
    "vl-string->list": lambda text: [ord(letter) for letter in text],
    "read": lambda text: next(iter(parse(text)), None),
}


class Interpreter:
    """There is no `eval` and no `load`, so a plug-in that ran its reply as code would fail here."""

    def __init__(self, host_functions):
        higher = {
            "apply": lambda function, items: self.call(function, _items(items)),
            "mapcar": lambda function, items: [self.call(function, [item]) for item in _items(items)],
            "vl-some": lambda function, items: any(self.call(function, [item]) for item in _items(items)),
        }
        self.values = {name.upper(): value for name, value in (_PURE | higher | host_functions).items()} | {"T": T}
        self.built_in = set(self.values)
        self.in_handler = False

    def load(self, text):
        self._progn(parse(text))

    def command(self, name):
        """Returns the error that ended it, if any. The handler runs before the stack unwinds, as in AutoCAD."""
        before = dict(self.values)
        try:
            self.call(Symbol(f"C:{name.upper()}"), [])
        except LispError as error:
            self.in_handler = True
            self.call(Symbol("*ERROR*"), [str(error)])
            self.in_handler = False
            self.values = before | {key: value for key, value in self.values.items() if key.startswith("AP:*")}
            return str(error)
        leaked = {key for key, value in self.values.items() if value is not None and before.get(key) is None}
        assert all(key.startswith("AP:") for key in leaked), f"variables left global: {leaked}"
        return None

    def call(self, function, arguments):
        if isinstance(function, Symbol):
            assert self.values.get(function.name) is not None, f"no function definition: {function.name}"
            function = self.values[function.name]
        elif isinstance(function, list):
            assert function[0] == Symbol("LAMBDA")
            function = Function(function[1], function[2:])
        if not isinstance(function, Function):
            value = function(*arguments)
            return T if value is True else None if value is False or value == [] else value
        names = [symbol.name for symbol in function.parameters or []]
        split = names.index("/") if "/" in names else len(names)
        bound = dict(zip(names[:split], arguments, strict=True)) | dict.fromkeys(names[split + 1 :])
        return self._with(bound, function.body)

    def _with(self, bound, body):
        assert not bound.keys() & self.built_in, "a variable hides a function"
        outer = {name: self.values.get(name) for name in bound}
        self.values.update(bound)
        value = self._progn(body)
        self.values.update(outer)
        return value

    def evaluate(self, form):
        if isinstance(form, Symbol):
            return self.values.get(form.name)
        if not isinstance(form, list):
            return form
        if special := getattr(self, f"_form_{form[0].name.lower()}", None):
            return special(*form[1:])
        return self.call(form[0], [self.evaluate(argument) for argument in form[1:]])

    def _progn(self, forms):
        value = None
        for form in forms:
            value = self.evaluate(form)
        return value

    def _form_quote(self, form):
        return form

    def _form_progn(self, *forms):
        return self._progn(forms)

    def _form_defun(self, name, parameters, *body):
        assert name.name not in self.built_in
        self.values[name.name] = Function(parameters, list(body))

    def _form_setq(self, *pairs):
        for name, form in zip(pairs[::2], pairs[1::2], strict=True):
            assert name.name not in self.built_in
            value = self.values[name.name] = self.evaluate(form)
        return value

    def _form_if(self, test, then, otherwise=None):
        return self.evaluate(otherwise if self.evaluate(test) is None else then)

    def _form_cond(self, *clauses):
        for test, *body in clauses:
            if (value := self.evaluate(test)) is not None:
                return self._progn(body) if body else value
        return None

    def _form_and(self, *forms):
        return T if all(self.evaluate(form) is not None for form in forms) else None

    def _form_or(self, *forms):
        return T if any(self.evaluate(form) is not None for form in forms) else None

    def _form_while(self, test, *body):
        while self.evaluate(test) is not None:
            self._progn(body)

    def _form_repeat(self, count, *body):
        for _turn in range(self.evaluate(count)):
            self._progn(body)

    def _form_foreach(self, name, items, *body):
        for item in _items(self.evaluate(items)):
            self._with({name.name: item}, body)
