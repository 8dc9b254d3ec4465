cimport cython

from parsemend.paragraph.gaps cimport Gaps, Group
from parsemend.paragraph.page cimport Page

@cython.final
cdef class Printer:
    cdef readonly Gaps gaps
    cdef readonly Page page
    cdef readonly object reader, tokens, lines
    cdef readonly int width
    cdef readonly str level
    cdef public bint unsettled
    cdef readonly list margins, columns, widths, tall, forced, possible, offsets
    cdef readonly dict comments, opening
    cdef readonly set hidden, held_flat

    @cython.locals(index=int)
    cdef bint fits(self, int column, int first, int stop) except -1

    @cython.locals(index=int)
    cdef int first_forced(self, int first, int stop) except -1

    @cython.locals(inner=Group)
    cdef bint must_break(self, Group group, int column) except -1

    @cython.locals(owner=Group)
    cdef bint is_broken(self, int token, int how) except -1

    cpdef str margin_of(self, int token, int extra=*)

    @cython.locals(
        starts='int[::1]', ends='int[::1]', breaks=list, spaced=list, text=str, page=Page, gaps=Gaps, group=Group,
        token=int, start=int, done=int, how=int, broken=bint, special=set, tall=set, hidden=set, opening=dict,
    )
    cpdef list run(self)

    cdef set_gap(self, int token, int start, int end, bint broken)

    @cython.locals(page=Page, text=str)
    cpdef reach_token(self, int token, int start, int end, bint broken, bint at_edge, int least)

    @cython.locals(
        starts='int[::1]', ends='int[::1]', breaks=list, spaced=list, widths=list, flat=list, text=str, page=Page,
        gaps=Gaps, group=Group, token=int, start=int, done=int, word=str, previous=str, count=int,
    )
    cdef measure(self)
