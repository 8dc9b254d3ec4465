cimport cython

from parsemend.paragraph.gaps cimport Gaps
from parsemend.scan.line_breaks cimport LineBreaks, LineState

cdef bint has_line_end(str text, int start, int end) except -1

@cython.locals(text=str, kinds='int[::1]', starts='int[::1]', ends='int[::1]', comment_ends='int[::1]', free='int[::1]',
               line_ends=set, state=LineState, done=int, comments=int, token=int, start=int, is_first=bint)
cpdef keep_line_ends(Gaps gaps, LineBreaks breaks)

@cython.locals(kinds='int[::1]', opened=list, closed=list, line_kinds=set, placed=set, token=int)
cpdef indent_by_blocks(Gaps gaps, int[::1] free, LineBreaks breaks, bint keeps_margins)
