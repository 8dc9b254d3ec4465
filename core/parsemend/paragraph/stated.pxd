cimport cython

from parsemend.paragraph.gaps cimport Gaps, Said

@cython.final
cdef class Stated:
    cdef Gaps gaps
    cdef object tree, operations, _separators
    cdef dict by_verb, _depths
    cdef list in_order, _inner_starts
    cdef int[::1] _kinds

    @cython.locals(found=list)
    cdef list sides(self, Said said)

    cdef bint _holds_at(self, Said said, int token) except -1

    cdef int solid(self, int token, int step=*) except? -1

    @cython.locals(gaps=Gaps, said=Said, token=int, verb=str)
    cpdef set_blanks_and_breaks(self)

    @cython.locals(kind=int, is_tight_before=bint)
    cdef bint _is_for_separator(self, Said said, int token) except -1

    @cython.locals(gaps=Gaps)
    cdef _set_break(self, Said said, int token)

    @cython.locals(said=Said, token=int, first=int, found=list, ending=dict)
    cdef list _neighbours(self, str verb)

    cdef int after(self, Said said) except? -1

    @cython.locals(gaps=Gaps, usual=dict, outermost=set, token=int, anchor=int, levels=int, top=int)
    cpdef hang(self, dict hangs)

    cdef int _end_of(self, Said said, int token) except? -1
