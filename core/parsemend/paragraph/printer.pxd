cimport cython

from parsemend.paragraph.gaps cimport Gaps, Group
from parsemend.paragraph.page cimport Page

cdef int HIDDEN, TALL, COMMENTED, SPECIAL, OPENS

cdef bint is_plain(str text, int start, int end) except -1

@cython.final
cdef class Printer:
    cdef readonly Gaps gaps
    cdef readonly Page page
    cdef readonly object reader, tokens, lines
    cdef readonly int width
    cdef readonly str level
    cdef public bint unsettled
    cdef list margins
    cdef int[::1] columns, widths, traits, offsets, next_forced, next_possible, next_tall
    cdef readonly dict comments, opening
    cdef set held_flat

    @cython.locals(_=int)
    cdef bint fits(self, int column, int first, int stop) except -1

    cdef int first_forced(self, int first, int stop) except -1

    @cython.locals(inner=Group, forced=int, tall=int, last=int)
    cdef bint must_break(self, Group group, int column) except -1

    @cython.locals(owner=Group)
    cdef bint is_broken(self, int token, int how) except -1

    cpdef str margin_of(self, int token, int extra=*)

    @cython.locals(
        starts='int[::1]', ends='int[::1]', breaks=list, spaced=list, text=str, page=Page, gaps=Gaps, group=Group,
        token=int, start=int, done=int, how=int, never=int, broken=bint, opening=dict,
    )
    cpdef list run(self)

    cdef set_gap(self, int token, int start, int end, bint broken)

    @cython.locals(page=Page, text=str)
    cpdef reach_token(self, int token, int start, int end, bint broken, bint at_edge, int least)

    @cython.locals(token=int)
    cdef find_special_gaps(self)

    @cython.locals(starts='int[::1]', ends='int[::1]', spaced=list, frozen=list, text=str, gaps=Gaps, count=int,
                   token=int, start=int, end=int, done=int, previous=int, span=int)
    cdef measure(self)

    @cython.locals(breaks=list, count=int, group=Group, forced=int, possible=int, tall=int, always=int, never=int,
                   if_whole=int, token=int, how=int)
    cdef find_breaks(self)

    @cython.locals(index=int, stop=int, column=int)
    cdef bint item_fits(self, int token, Group group) except -1

    cpdef int blank_lines(self, str old, bint at_edge) except -1
