"""Reading a table from delimited text or from a workbook."""

from collections.abc import Callable

from cnfkit.tables.delimited import Splitter, splitter_for, table_of_blocks
from cnfkit.tables.table import Table
from cnfkit.tables.workbook import is_workbook, read_sheet
from cnfkit.text.source import Source


def read_table(
    source: Source, sheet: str | None = None, choose: Callable[[list[str]], Splitter] = splitter_for
) -> Table:
    """For text, `choose` gets a sample of the lines, and says how to split them all."""
    if is_workbook(source):
        return read_sheet(source, sheet)
    if sheet is not None:
        raise source.error("--sheet is for a workbook, and this is none")
    return table_of_blocks(source.blocks(), source.name, choose)
