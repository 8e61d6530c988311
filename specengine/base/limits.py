"""How large an input may be. Each limit is well above real use; docs/limits.md lists them."""

SPEC_BYTES = 5_000_000
TABLE_BYTES = 50_000_000
WORKBOOK_UNPACKED_BYTES = 200_000_000
RECORD_BYTES = 500_000_000
TABLE_ROWS = 500_000
TABLE_COLUMNS = 200
CELL_CHARACTERS = 10_000
NESTING = 50
INCLUDES = 200
BLOCKS = 50_000
TRAIN_WAGONS = 100_000
WRITTEN_DIGITS = 100
"""Digits in a number as written, and the largest power of ten that it may carry."""
MAGNITUDE_DIGITS = 300
"""A computed number lies between ten to the minus this and ten to this, or is zero."""
INTERMEDIATE_DIGITS = 3_000
"""The same for a number within a formula, such as 150 to the power of 150 before it is divided by 150!."""
FACTORIAL = 1_000
RANGE_ITEMS = 10_000
TERMS = 100_000
"""Terms of all the sums and products in one working of a formula, which may nest or stand in an equation."""
EXACT_DIGITS = 2_000
"""A fraction whose numerator or denominator is longer is rounded to the working precision and marked approximate."""
SWEEP_POINTS = 1_000_000
PICTURE_BYTES = 20_000_000
SVG_BYTES = 5_000_000
PICTURE_PIXELS = 50_000_000
TEMPLATE_BYTES = 20_000_000
TEMPLATE_UNPACKED_BYTES = 50_000_000
"""Of the parts of a Word template that are read."""
TEMPLATE_XML_BYTES = 10_000_000
"""Of any one of those that is not a picture."""
