import re
from specengine.spec.tables.cells import Column
from specengine.spec.tables.table_reader import read_table
def read_own_table(grid, units, renamings, comma):
    lay=grid.layouts[0]; rows=list(lay.rows()); cols=[]
    for at,h in enumerate(lay.texts(rows[0])):
        n,_,u=h.partition(', ')
        num=all(re.match(r'[1-9=-]|0\b|$',lay.texts(r)[at]) for r in rows[1:50])
        cols.append(Column(n,'number' if num else 'text',(),units.read(u) if u else None,required=False))
    return cols, read_table(grid,cols,units,comma_is_decimal=comma)
