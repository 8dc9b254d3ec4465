cimport cython

from parsemend.paragraph.gaps cimport Gaps
from parsemend.paragraph.page cimport line_ends_in
from parsemend.scan.line_breaks cimport LineBreaks, LineState, margin_at

cdef int ALWAYS, NEVER, AS_WRITTEN

@cython.locals(text=str, kinds='int[::1]', starts='int[::1]', ends='int[::1]', comment_ends='int[::1]', free='int[::1]',
               ends_line='int[::1]', hows='int[::1]', spaced='int[::1]', state=LineState,
               done=int, comments=int, token=int, start=int, is_first=bint)
cpdef keep_line_ends(Gaps gaps, LineBreaks breaks)

@cython.locals(kinds='int[::1]', anchors='int[::1]', levels='int[::1]', is_of_lines='int[::1]', placed='int[::1]',
               opened=list, closed=list, token=int)
cpdef indent_by_blocks(Gaps gaps, int[::1] free, LineBreaks breaks, bint keeps_margins)

@cython.locals(start=int)
cdef int _margin_of_line(str text, int offset) except -1
