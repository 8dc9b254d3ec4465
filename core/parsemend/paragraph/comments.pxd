cimport cython

from parsemend.paragraph.gaps cimport Gaps
from parsemend.paragraph.page cimport Page, line_ends_in

@cython.locals(start=int)
cdef str _margin_before(str text, int offset)

@cython.locals(page=Page, gaps=Gaps, text=str, blanks=str, old_margin=str, begin=int, finish=int, column=int)
cpdef set_comments(printer, int token, int start, int end, bint broken)

@cython.locals(page=Page, comment=str)
cdef _move(printer, int start, int end, str old_margin)
