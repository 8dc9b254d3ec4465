cimport cython

from parsemend.paragraph.comments cimport set_comments
from parsemend.paragraph.gaps cimport Gaps, Group
from parsemend.paragraph.page cimport Page, line_ends_in

cdef int HIDDEN, TALL, COMMENTED, SPECIAL
cdef int NEVER, TOGETHER, ALWAYS, IF_WHOLE, IF_LONG, ALIGNED, AS_WRITTEN, OUTDENTED, _DEEPEST_MARGIN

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
    cdef int[::1] breaks, spaced, anchors, levels, opening, inner
    cdef int most_blanks, top
    cdef bint keeps_all_blanks
    cdef readonly dict comments
    cdef set held_flat

    @cython.locals(_=int)
    cdef bint fits(self, int column, int first, int stop) except -1

    cdef int first_forced(self, int first, int stop) except -1

    @cython.locals(inner=Group, forced=int, tall=int, last=int)
    cdef bint must_break(self, Group group, int column) except -1

    @cython.locals(owner=Group)
    cdef bint is_broken(self, int token, int how) except -1

    @cython.locals(anchor=int, levels=int, margin=str)
    cpdef str margin_of(self, int token, int extra=*)

    @cython.locals(
        starts='int[::1]', ends='int[::1]', breaks='int[::1]', spaced='int[::1]', text=str, page=Page, gaps=Gaps,
        group=Group, token=int, start=int, done=int, how=int, broken=bint, number=int,
    )
    cpdef list run(self)

    cdef set_gap(self, int token, int start, int end, bint broken)

    @cython.locals(page=Page, text=str, at_top=bint, at_end=bint, blanks=int)
    cpdef reach_token(self, int token, int start, int end, bint broken, bint at_edge, int least)

    @cython.locals(starts='int[::1]', comment_starts='int[::1]', last=int, token=int, index=int)
    cdef find_special_gaps(self)

    @cython.locals(starts='int[::1]', ends='int[::1]', spaced='int[::1]', frozen_starts='int[::1]',
                   frozen_ends='int[::1]', text=str, gaps=Gaps, count=int,
                   token=int, start=int, end=int, done=int, previous=int, span=int)
    cdef measure(self)

    @cython.locals(breaks='int[::1]', count=int, group=Group, forced=int, possible=int, tall=int, token=int, how=int)
    cdef find_breaks(self)

    @cython.locals(index=int, stop=int, column=int)
    cdef bint item_fits(self, int token, Group group) except -1

    cpdef int blank_lines(self, int start, int end, bint at_edge) except -1

    @cython.locals(groups=list, number=int, group=Group)
    cdef find_groups(self)

    @cython.locals(stop=int)
    cdef bint value_moves(self, int token) except -1

    @cython.locals(number=int, group=Group)
    cdef bint has_operators(self, int first, int stop) except -1

    @cython.locals(gaps=Gaps)
    cdef int keep_gap(self, int token, str between) except -1

    cdef int width_of(self, int token, str word) except -1

    @cython.locals(first=int)
    cdef bint is_spaced(self, Group group) except -1

    @cython.locals(item=int, owner=Group)
    cdef lead_with_separator(self, int token)

    @cython.locals(group=Group)
    cdef bint ends_in_braces(self, int stop) except -1
