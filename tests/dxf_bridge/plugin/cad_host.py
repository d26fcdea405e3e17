"""A stand-in for the CAD program, over an ezdxf drawing. It is as strict as AutoCAD's reference says AutoCAD is."""

import re
import subprocess
from fnmatch import fnmatchcase
from pathlib import Path

from ezdxf.entities import factory
from ezdxf.lldxf.extendedtags import ExtendedTags
from ezdxf.lldxf.types import DXFTag, DXFVertex, tag_type

from aparejo.commands.plugin_jobs import serve
from tests.dxf_bridge.plugin.autolisp import Dotted, Interpreter, LispError, car, cdr

ESCAPE = object()
_REQUIRED = {
    "LINE": {10, 11},
    "LWPOLYLINE": {100, 90, 10},
    "SOLID": {10, 11, 12, 13},
    "CIRCLE": {10, 40},
    "TEXT": {1, 10, 40},
    "MTEXT": {100, 1, 10},
    "INSERT": {2, 10},
    "ATTDEF": {1, 2, 3, 10, 40, 70},
    "ATTRIB": {1, 2, 10, 40, 70},
}


def in_process(command):
    serve(Path(command[-1]))


def as_process(command):
    return subprocess.Popen(command)


class Host:
    """`start` stands for the system's way to start a program, and is given the command line in words."""

    def __init__(self, script, document, path, temporary, start=in_process):
        self.document, self.start = document, start
        self.variables = {
            **{"CMDECHO": 1, "FILEDIA": 1, "OSMODE": 39, "TILEMODE": 1, "UNDOCTL": 53, "CMDACTIVE": 0, "CLAYER": "0"},
            **{"DWGPREFIX": f"{path.parent}/", "DWGNAME": path.name, "TEMPPREFIX": f"{temporary}/", "MILLISECS": 0},
        }
        self.origin = (0.0, 0.0, 0.0)
        """Of the UCS."""
        self.said, self.answers, self.views, self.started, self.undo_steps = "", [], [], [], []
        self.escape_at_delay = False
        self._group = self._block = self._insert = self._process = None
        self._rows = iter(())
        functions = {name[5:].replace("_", "-"): getattr(self, name) for name in dir(self) if name.startswith("lisp_")}
        functions |= dict.fromkeys(("redraw", "grdraw", "initget", "entupd"), lambda *_arguments: None)
        functions |= dict.fromkeys(("getpoint", "getcorner", "getdist", "nentsel"), self._answer)
        self.lisp = Interpreter(functions)
        self.lisp.load(script)

    def type(self, command, *answers):
        """Runs a command, and holds it to the rules that all must keep. Returns what it printed."""
        self.said, self.answers = "", list(answers)
        self.variables["MILLISECS"] += 1000
        before = dict(self.variables)
        error = self.lisp.command(command)
        assert error is None or (error == "Function cancelled" and (ESCAPE in answers or self.escape_at_delay)), error
        assert not self.answers
        assert self.variables == before
        assert self._group is None and self._block is None and self._insert is None
        assert not list(Path(self.variables["TEMPPREFIX"]).iterdir())
        return self.said

    def on(self, pattern):
        return [entity for entity in self.document.modelspace() if fnmatchcase(entity.dxf.layer, pattern)]

    def _changed(self):
        assert self._group is not None, "a change outside the undo group"
        self._group += 1

    def _answer(self, *arguments):
        self.said += arguments[-1]
        answer = self.answers.pop(0) if self.answers else None
        if answer is ESCAPE:
            raise LispError("Function cancelled")
        return [*map(float, answer), 0.0] if isinstance(answer, tuple) else answer

    def lisp_getstring(self, *arguments):
        return self._answer(*arguments) or ""

    def lisp_getvar(self, name):
        return self.variables[name]

    def lisp_setvar(self, name, value):
        assert type(value) is type(self.variables[name])
        self.variables[name] = value

    def lisp_trans(self, point, source, _target):
        return [value + (shift if source else -shift) for value, shift in zip(point, self.origin, strict=True)]

    def lisp_command(self, *words):
        assert not self.lisp.in_handler, "an error handler may only use command-s"
        self.lisp_command_s(*words)

    def lisp_command_s(self, *words):
        match words:
            case ("_.UNDO", "_BEgin"):
                assert self._group is None
                self._group = 0
            case ("_.UNDO", "_End"):
                self.undo_steps += [self._group] if self._group else []
                self._group = None
            case ("_.DXFOUT", path, "16"):
                assert self.variables["FILEDIA"] == 0 and not Path(path).exists()
                if Path(path).parent.is_dir():
                    self.document.saveas(path)
            case ("_.DELAY", int(milliseconds)):
                if self.escape_at_delay:
                    raise LispError("Function cancelled")
                if self._process is not None and milliseconds:
                    assert self._process.wait(120) == 0
            case ("_.ZOOM", "_Center", centre, float(height)):
                assert self.variables["OSMODE"] == 0
                self.views.append((self.lisp_trans(centre, 1, 0)[:2], height))
            case _:
                raise AssertionError(f"not a command of every language: {words}")

    def lisp_startapp(self, program, arguments):
        """Splits the line as Windows does, with no shell."""
        command = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', f"{program} {arguments}")]
        self.started.append(command)
        if not Path(command[0]).exists():
            return None
        self._process = self.start(command)
        return 33

    def lisp_findfile(self, path):
        return path if Path(path).exists() else None

    def lisp_vl_file_delete(self, path):
        Path(path).unlink(missing_ok=True)

    def lisp_open(self, path, mode):
        try:
            return Path(path).open(mode, encoding="ascii")
        except OSError:
            return None

    def lisp_close(self, file):
        file.close()

    def lisp_read_line(self, file):
        return line.rstrip("\n") if (line := file.readline()) else None

    def lisp_write_line(self, text, file):
        file.write(text + "\n")

    def lisp_princ(self, text="", file=None):
        if file:
            file.write(text)
        else:
            self.said += text

    def _table(self, name):
        return {"LAYER": self.document.layers, "STYLE": self.document.styles, "BLOCK": self.document.blocks}[name]

    def lisp_tblsearch(self, table, name):
        return name in self._table(table)

    def lisp_tblobjname(self, table, name):
        return self._table(table).get(name)

    def lisp_tblnext(self, table, rewind):
        self._rows = iter(list(self._table(table))) if rewind else self._rows
        return (row := next(self._rows, None)) and self.lisp_entget(row)

    def lisp_ssget(self, mode, filters):
        assert mode == "_X" and filters[1] == (410, "Model")
        return tuple(self.on(filters[0].cdr)) or None

    def lisp_sslength(self, found):
        return len(found)

    def lisp_ssname(self, found, index):
        return found[index]

    def lisp_handent(self, handle):
        return self.document.entitydb.get(handle)

    def lisp_entlast(self):
        return self.document.modelspace()[-1]

    def lisp_entnext(self, entity):
        chain = [item for top in self.document.modelspace() for item in (top, *getattr(top, "attribs", ()))]
        return next(iter(chain[chain.index(entity) + 1 :]), None)

    def lisp_entget(self, entity):
        names = {8: "layer", 1: "text", 2: "tag" if entity.dxftype() == "ATTRIB" else "name", 70: "flags"}
        pairs = [
            Dotted(code, getattr(entity.dxf, name)) for code, name in names.items() if entity.dxf.is_supported(name)
        ]
        return [Dotted(-1, entity), Dotted(0, entity.dxftype()), *pairs]

    def _is_locked(self, entity):
        layers = self.document.layers
        return entity.dxftype() != "LAYER" and entity.dxf.layer in layers and layers.get(entity.dxf.layer).is_locked()

    def lisp_entmod(self, data):
        fields = dict(data)
        if self._is_locked(fields[-1]):
            return None
        self._changed()
        fields[-1].dxf.set(*(("flags", fields[70]) if fields[0] == "LAYER" else ("text", fields[1])))
        return data

    def lisp_entdel(self, entity):
        if self._is_locked(entity):
            return None
        self._changed()
        self.document.modelspace().delete_entity(entity)
        return True

    def lisp_entmake(self, data):
        fields = {car(item): cdr(item) for item in data}
        for item in data:
            value, code = cdr(item), car(item)
            assert isinstance(value, list if 10 <= code <= 18 or code == 210 else tag_type(code)), item
            assert not isinstance(value, str) or len(value) <= 255
        self._changed()
        kind, blocks = fields[0], self.document.blocks
        if kind in ("LAYER", "STYLE"):
            assert not re.search(r'[<>/\\":;?*|=,`]', fields[2])
            look = {"color": fields[62]} if kind == "LAYER" else {"font": fields[3]}
            self._table(kind).add(fields[2], **look)
        elif kind == "BLOCK":
            self._block = blocks[fields[2]] if fields[2] in blocks else blocks.new(fields[2])
            self._block.delete_all_entities()
        elif kind == "ENDBLK":
            assert self._block is not None
            self._block = None
        elif kind == "SEQEND":
            assert self._insert is not None
            self._insert = None
        elif (7 in fields and fields[7] not in self.document.styles) or (kind == "INSERT" and fields[2] not in blocks):
            return None
        else:
            self._add(kind, fields, data)
        return data

    def _add(self, kind, fields, data):
        assert _REQUIRED[kind] <= fields.keys() and not fields.keys() & {5, 330}
        assert (kind == "ATTRIB") == (self._insert is not None)
        assert kind != "LWPOLYLINE" or fields[90] == sum(car(item) == 10 for item in data)
        if fields[8] not in self.document.layers:
            self.document.layers.add(fields[8])
        if kind == "ATTRIB":
            self._insert.add_attrib(fields[2], fields[1], fields[10], {"layer": fields[8], "height": fields[40]})
            return
        tags = (DXFTag(*item) if isinstance(item, Dotted) else DXFVertex(item[0], item[1:]) for item in data)
        entity = factory.load(ExtendedTags(tags))
        (self.document.modelspace() if self._block is None else self._block).add_entity(entity)
        self._insert = entity if kind == "INSERT" and fields.get(66) else None
