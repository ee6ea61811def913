"""The one layer through which every table is read.

files.py turns text or a workbook into a `Table` of cells, and cells.py says what a cell means. A
reader finds the titles (titled.py), gives columns their roles, and looks names up (names.py). Its
`Reading` accounts for every column, and is shown to the user (reading.py).
"""
