"""Finds the values that the source passes to a function, without running it.

An argument is followed through local variables, conditional expressions, f-strings, loops over literals, module
constants and wrapper functions. That reaches the checks and messages that no trial building would produce.
"""

import ast
import inspect
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from itertools import product
from pathlib import Path

from engine.text import Text

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("aparejo", "dxf_bridge", "engine")
MAX_DEPTH = 8


@dataclass(frozen=True)
class Scope:
    """Where an expression stands: its file, the functions around it (innermost first), and their known arguments."""

    path: Path
    functions: tuple[ast.FunctionDef, ...] = ()
    arguments: "tuple[tuple[str, ast.expr, Scope], ...]" = ()

    @property
    def constants(self) -> dict[str, object]:
        """The globals of the imported module."""
        return vars(import_module(".".join(self.path.with_suffix("").parts).removesuffix(".__init__")))


@cache
def _tree(path: Path) -> ast.Module:
    return ast.parse((ROOT / path).read_text(encoding="utf-8"))


@cache
def _calls() -> dict[str, list[tuple[ast.Call, Scope]]]:
    """Every call in the source, by the name of what it calls."""
    found = defaultdict(list)

    def visit(node: ast.AST, scope: Scope) -> None:
        if isinstance(node, ast.Call):
            found[getattr(node.func, "id", None) or getattr(node.func, "attr", "")].append((node, scope))
        if isinstance(node, ast.FunctionDef):
            scope = Scope(scope.path, (node, *scope.functions))
        for child in ast.iter_child_nodes(node):
            visit(child, scope)

    for path in sorted(path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        visit(_tree(path.relative_to(ROOT)), Scope(path.relative_to(ROOT)))
    return found


def _parameters(function: ast.FunctionDef) -> list[str]:
    return [each.arg for each in function.args.posonlyargs + function.args.args if each.arg not in ("self", "cls")]


def _passed(call: ast.Call, scope: Scope, parameters: list[str]) -> dict[str, ast.expr]:
    """A call's arguments by parameter, with each starred tuple spread out."""
    spread = []
    for each in call.args:
        if isinstance(each, ast.Starred):
            width = max((len(found) for found in values(each.value, scope) if isinstance(found, tuple)), default=0)
            spread += [ast.Subscript(each.value, ast.Constant(index)) for index in range(width)]
        else:
            spread.append(each)
    return dict(zip(parameters, spread, strict=False)) | {each.arg: each.value for each in call.keywords if each.arg}


def _assigned(name: str, target: ast.expr, value: ast.expr) -> Iterator[ast.expr]:
    """The expressions that `target = value` may give to the name."""
    if isinstance(target, ast.Name) and target.id == name:
        yield value
    elif isinstance(target, ast.Tuple):
        for index, part in enumerate(target.elts):
            yield from _assigned(name, part, ast.Subscript(value, ast.Constant(index)))


@cache
def _definitions(function: ast.FunctionDef, name: str) -> list[tuple[int, ast.expr]]:
    """Each expression that a function assigns to a local variable, with its line. A loop's is starred."""
    found = []
    for node in ast.walk(function):
        if isinstance(node, ast.Assign):
            found += [(node.lineno, each) for each in _assigned(name, node.targets[0], node.value)]
        elif isinstance(node, ast.AnnAssign | ast.NamedExpr) and node.value:
            found += [(node.lineno, each) for each in _assigned(name, node.target, node.value)]
        elif isinstance(node, ast.For | ast.comprehension):
            line = node.lineno if isinstance(node, ast.For) else 0
            found += [(line, each) for each in _assigned(name, node.target, ast.Starred(node.iter))]
    return sorted(found, key=lambda pair: pair[0])


def _variable(node: ast.Name, scope: Scope, depth: int) -> list[object]:
    """The values of a variable: those assigned since it was last read, else its argument or its global."""
    for function in scope.functions:
        if earlier := [pair for pair in _definitions(function, node.id) if pair[0] <= node.lineno]:
            uses = (each for each in ast.walk(function) if isinstance(each, ast.Name) and each.id == node.id)
            last_read = max(
                (each.lineno for each in uses if isinstance(each.ctx, ast.Load) and each.lineno < earlier[-1][0]),
                default=0,
            )
            return [v for line, each in earlier if line >= last_read for v in values(each, scope, depth + 1)]
    for name, argument, caller in scope.arguments:
        if name == node.id:
            return values(argument, caller, depth + 1)
    return [scope.constants[node.id]] if node.id in scope.constants else []


def _returned(node: ast.Call, scope: Scope, depth: int) -> list[object]:
    """What a function of the source returns. Any other call is taken to pass on the texts that it is given."""
    for called in values(node.func, scope, depth + 1):
        if inspect.isfunction(called) and called.__module__.split(".")[0] in PACKAGES:
            path = Path(inspect.getfile(inspect.unwrap(called))).relative_to(ROOT)
            for function in _tree(path).body:
                if isinstance(function, ast.FunctionDef) and function.name == called.__name__:
                    passed = _passed(node, scope, _parameters(function))
                    inner = Scope(path, (function,), tuple((*pair, scope) for pair in passed.items()))
                    returns = [each.value for each in ast.walk(function) if isinstance(each, ast.Return) and each.value]
                    return [value for each in returns for value in values(each, inner, depth + 1)]
    return [value for each in node.args for value in values(each, scope, depth + 1) if isinstance(value, Text)]


def values(node: ast.expr, scope: Scope, depth: int = 0) -> list[object]:
    """The values that an expression may take, as far as the source shows them."""

    def of(part: ast.expr) -> list[object]:
        return values(part, scope, depth)

    if depth > MAX_DEPTH:
        return []
    match node:
        case ast.Constant(value):
            return [value]
        case ast.Name():
            return _variable(node, scope, depth)
        case ast.IfExp(_, body, otherwise):
            return of(body) + of(otherwise)
        case ast.FormattedValue(value):
            return of(value)
        case ast.JoinedStr(parts):
            return ["".join(map(str, chosen)) for chosen in product(*map(of, parts))]
        case ast.Tuple(items) | ast.List(items):
            return list(product(*(of(item) or [None] for item in items)))
        case ast.Dict(keys, items) if all(keys):
            return [
                {key: each for left, right in zip(keys, items, strict=True) for key in of(left) for each in of(right)}
            ]
        case ast.Starred(value):
            return [item for each in of(value) if isinstance(each, tuple | list | dict) for item in each]
        case ast.Attribute(value, attribute):
            return [getattr(each, attribute) for each in of(value) if hasattr(each, attribute)]
        case ast.Subscript(value, index):
            found = []
            for each in of(value):
                for key in of(index) or (each if isinstance(each, dict) else ()):
                    with suppress(LookupError, TypeError):
                        found.append(each[key])
            return found
        case ast.Call(ast.Name("_"), [template, *_], keywords):
            # A template that only joins other texts says nothing until they are filled in.
            inner = {each.arg: texts[0] for each in keywords if (texts := of(each.value)) and len(texts) == 1}
            return [Text(each, tuple(inner.items())) for each in of(template)]
        case ast.Call(ast.Attribute(value, "items")):
            return [tuple(each.items()) for each in of(value) if isinstance(each, dict)]
        case ast.Call(ast.Attribute(value, "get"), [_, *default]):
            return [item for each in of(value) if isinstance(each, dict) for item in each.values()] + [
                item for each in default for item in of(each)
            ]
        case ast.Call(ast.Attribute(ast.Call(ast.Attribute(_, "where"), [_, *choices]), "tolist")):
            return [dict(enumerate(item for each in choices for item in of(each)))]
        case ast.Call():
            return _returned(node, scope, depth)
    return []


def calls_of(name: str, parameters: list[str], wanted: list[str]) -> Iterator[tuple[Path, list[list[object]]]]:
    """For each call of a function or class, the possible values of the wanted parameters, and the file of the first.

    A call that takes one of them from the function around it is reported once for each caller of that function.
    """
    for call, scope in _calls()[name]:
        passed = _passed(call, scope, parameters)
        if all(each in passed for each in wanted):
            arguments = [passed[each] for each in wanted]
            for path, bound in _bound_scopes(arguments, scope):
                yield path, [values(each, bound) for each in arguments]


def _bound_scopes(arguments: list[ast.expr], scope: Scope, depth: int = 0) -> Iterator[tuple[Path, Scope]]:
    """The scope with its function's parameters bound, once for each chain of callers that supplies them."""
    function = next((each for each in scope.functions if any(_taken(part, each) for part in arguments)), None)
    if function is None or depth > MAX_DEPTH:
        yield scope.path, scope
        return
    parameters = _parameters(function)
    defaults = dict(zip(reversed(parameters), reversed(function.args.defaults), strict=False))
    needed = [name for each in arguments for name in _taken(each, function)]
    names_the_subject = isinstance(arguments[0], ast.Name) and _taken(arguments[0], function)
    for call, caller in _calls()[function.name]:
        passed = defaults | _passed(call, caller, parameters)
        if set(parameters) <= set(passed) and _may_call(call, caller, function, scope):
            for path, outer in _bound_scopes([passed[name] for name in needed], caller, depth + 1):
                bound = Scope(scope.path, scope.functions, tuple((*pair, outer) for pair in passed.items()))
                yield path if names_the_subject else scope.path, bound


def _taken(argument: ast.expr, function: ast.FunctionDef) -> list[str]:
    """The parameters of the function that an argument passes on, as they are or in an f-string."""
    parts = ast.walk(argument) if isinstance(argument, ast.JoinedStr) else [argument]
    return [part.id for part in parts if isinstance(part, ast.Name) and part.id in _parameters(function)]


def _may_call(call: ast.Call, caller: Scope, function: ast.FunctionDef, scope: Scope) -> bool:
    """Whether a call of that name reaches this function. A method is known by its name alone."""
    if len(_parameters(function)) < len(function.args.posonlyargs + function.args.args):
        return isinstance(call.func, ast.Attribute)
    if function is not scope.functions[-1]:
        return caller.functions[-1:] == scope.functions[-1:]
    return any(each is scope.constants.get(function.name) for each in values(call.func, caller))
