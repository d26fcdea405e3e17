"""Lists what offices build on, as plain names, from the outside of the product."""

import dataclasses
import inspect
import io

import click
import openpyxl

import aparejo
import aparejo.study
from aparejo.cli import cli
from tests.support import SAMPLES, box

MEXICAN = {"site.use_group": "B", "walls.thickness": 0.14, "walls.fm": "40 kg/cm2", "walls.vm": "4 kg/cm2"}
SASID = {"site.a0": 0.2, "site.c": 0.6, "site.ta": 0.6, "site.tb": 1.4, "site.k": 0.64, "site.ts": 0.75}


def exports():
    """Each exported name with its attributes, and each parameter with its position."""
    for module in (aparejo, aparejo.study):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path
            if inspect.isfunction(thing) or dataclasses.is_dataclass(thing):
                yield from parameters(path, thing)
            for attribute, member in inspect.getmembers(thing) if inspect.isclass(thing) else ():
                if not attribute.startswith("_") and not hasattr(Exception, attribute):
                    yield f"{path}.{attribute}"
                    yield from parameters(f"{path}.{attribute}", member) if inspect.isfunction(member) else ()


def parameters(path, function):
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        place = "*" if each.kind is each.KEYWORD_ONLY else position
        yield f"{path}({place}: {each.name}{'' if each.default is each.empty else '=…'})"


def flags(command=cli, path="aparejo"):
    for parameter in command.get_params(click.Context(command)):
        yield from (f"{path} {flag}" for flag in parameter.opts if flag.startswith("-"))
    for name, below in getattr(command, "commands", {}).items():
        yield f"{path} {name}"
        yield from flags(below, f"{path} {name}")


def results():
    """A run of each wall system and each code."""
    projects = [aparejo.load(SAMPLES / f"{name}.dxf") for name in ("two_storey", "reinforced_block")]
    projects.append(aparejo.load(SAMPLES / "twelve_storey.dxf", overrides={"storeys.count": 12}))
    projects.append(aparejo.build(box(), MEXICAN | {"code": "ntc-cdmx-2004", "site.zone": "II"}))
    projects.append(aparejo.build(box(), MEXICAN | SASID | {"code": "ntc-cdmx-2023"}))
    return list(map(aparejo.design, projects))


def json_keys(value, path=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}{key}"
            yield from json_keys(item, f"{path}{key}.")
    for item in value if isinstance(value, list | tuple) else ():
        yield from json_keys(item, path)


def outputs():
    """The JSON's keys, the workbook's defined names and the drawing's result layers."""
    found = {"json": set(), "defined names": set(), "result layers": set()}
    for result in results():
        files, name = result.files("es"), result.project.name
        found["json"] |= set(json_keys(result.to_dict("es")))
        found["defined names"] |= set(openpyxl.load_workbook(io.BytesIO(files[f"{name}.xlsx"]), True).defined_names)
        lines = files[f"{name}-checked.dxf"].decode("utf-8", "replace").splitlines()
        found["result layers"] |= {line.split("-P")[0] for line in lines if line.startswith("AP-R-")}
    return found
