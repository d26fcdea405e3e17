"""A report as a list of plain blocks. The template sets them as data, so no text is ever read as markup."""

from collections.abc import Iterable, Sequence
from typing import Any

from aparejo.report.column_widths import PAGE_WIDTH, distribute, width_range
from engine.text import Text, Translate, _

Prose = Text | str
_ROWS_IN_A_BLOCK = 250
"""typst lays out several short tables faster, and in less memory, than one long one."""


class Document:
    """The blocks and the image files of a report, in one language."""

    def __init__(self, translate: Translate) -> None:
        self.translate = translate
        self.blocks: list[dict[str, Any]] = []
        self.files: dict[str, bytes] = {}

    def _add(self, kind: str, **content: object) -> None:
        self.blocks.append({"kind": kind, **content})

    def heading(self, text: Prose, level: int = 1, new_page: bool = False) -> None:
        """Adds a heading. Levels 1 and 2 are numbered, and appear in the table of contents."""
        self._add("heading", text=self.translate(text), level=level, new_page=new_page)

    def paragraph(self, *sentences: Prose, style: str = "plain") -> None:
        """Adds a paragraph of these sentences. `style` is plain, strong, alert, small or note."""
        self._add("paragraph", text=" ".join(map(self.translate, sentences)), style=style)

    def bullets(self, items: Iterable[Prose], style: str = "plain") -> None:
        """Adds a bulleted list, unless it is empty."""
        if listed := list(map(self.translate, items)):
            self._add("bullets", items=listed, style=style)

    def table(
        self,
        title: Prose,
        head: Sequence[Prose],
        rows: Iterable[Sequence[Prose]],
        align: str,
        alerts: Iterable[tuple[int, int]] = (),
        titles: Sequence[int] = (),
        spans: Sequence[tuple[Prose, int]] = (),
    ) -> None:
        """Adds a table, with its columns fitted to the page.

        `align` has a letter for each column: l or r for text that may wrap, and n for numbers that may not; a capital
        marks a column that takes up the spare width. `alerts` are the cells to colour, by row and column, and `titles`
        are the rows to set in bold. `spans` are headings over groups of columns, each with the number of columns that
        it covers.
        """
        cells, marked = [list(map(self.translate, row)) for row in rows], set(alerts)
        heads = list(map(self.translate, head))
        ranges = [
            width_range(heads[place] if heads else "", (row[place] for row in cells), code.lower() != "n")
            for place, code in enumerate(align)
        ]
        widths = distribute(ranges, [code.isupper() for code in align])
        for first in range(0, len(cells), _ROWS_IN_A_BLOCK):
            part = cells[first : first + _ROWS_IN_A_BLOCK]
            self._add(
                "table",
                title="" if first else self.translate(title),
                spans=[[self.translate(text), count] for text, count in spans],
                head=heads,
                rows=part,
                align=list(align.lower()),
                widths=widths,
                shrink=min(1.0, PAGE_WIDTH / sum(widths)),
                titles=[row - first for row in titles],
                alerts={f"{row - first},{column}": True for row, column in marked if first <= row < first + len(part)},
            )

    def legend(self, swatches: Iterable[tuple[str, Prose]]) -> None:
        """Adds a row of colour swatches, each with its meaning."""
        self._add("legend", items=[[colour, self.translate(text)] for colour, text in swatches])

    def figures(self, drawings: Sequence[tuple[Prose, bytes]], across: int = 1, height: float = 21) -> None:
        """Adds SVG drawings with their captions, `across` to a row. `height` is the maximum for each, in cm."""
        items = []
        for caption, content in drawings:
            name = f"figure-{len(self.files)}.svg"
            self.files[name] = content
            items.append({"file": name, "caption": self.translate(caption)})
        if items:
            self._add("figures", items=items, across=across, height=height)

    def equation(self, label: Prose, clause: str, lines: list[str], conditions: Sequence[str] = ()) -> None:
        """Adds an equation. `lines` and `conditions` are typst maths, which must hold no text of the user's."""
        label, since = self.translate(label), self.translate(_("since"))
        self._add("equation", label=label, clause=clause, lines=lines, since=since, conditions=list(conditions))
