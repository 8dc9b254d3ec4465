"""The ways in which a gap can break, and be indented."""

NEVER = 0
TOGETHER = 1  # breaks if its group does
AS_NEEDED = 2  # breaks if the next item does not fit
ALWAYS = 3
IF_WHOLE = 4  # breaks if that keeps a value on one line
IF_LONG = 5  # breaks unless what follows fits, or is in braces

ALIGNED = -1
"""In place of a number of levels: in the anchor's column."""
AS_WRITTEN = -2
OUTDENTED = -3
