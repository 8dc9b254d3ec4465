cimport cython

from parsemend.names.findings cimport Findings
from parsemend.names.graph cimport Reference, Symbol
from parsemend.names.marks cimport Mark, Walker

cdef int DIVIDER, JOINER, KEYWORD, NAME

@cython.final
cdef class Members:
    cdef object tree, tokens
    cdef Walker walker
    cdef Findings found
    cdef int[::1] kinds, firsts, shapes, openers
    cdef dict phrases
    cdef readonly list typed

    cpdef void add_phrase(self, int first, int stop, holder) except *

    @cython.locals(mark=Mark)
    cpdef void give_types(self) except *

    cdef bint find_part(self, Mark mark, tuple parts) except -1

    cdef holder_in(self, Mark mark, tuple parts)

    @cython.locals(sign=int, node=int)
    cdef holder_before(self, Mark mark)

    @cython.locals(token=int, kind=int, opener=int)
    cpdef head(self, int first, int stop, bint is_type, int asker)

    @cython.locals(depth=int, closing=int, token=int)
    cdef int opener(self, int first, int closer) except -2

    cdef bint is_grouping(self, int first, int opener, bint is_type) except -1

    @cython.locals(token=int)
    cpdef list items(self, int first, int stop)
