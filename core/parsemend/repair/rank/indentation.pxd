cimport cython

from parsemend.parse.recogniser cimport Stack

cdef int SLOTS
cdef double TRUST

@cython.final
cdef class Margins:
    cdef int[::1] reaches, classes, counts, lines
    cdef double[::1] expected
    cdef int count, middle, narrow, outcome
    cdef readonly int wide, anchor

    @cython.locals(twin=Margins)
    cpdef Margins copy(self)

    @cython.locals(slot=int, place=int, mark=int, margin=int, inner=int)
    cpdef void look(self, Stack stack, int kind) except *

    @cython.locals(at=int)
    cdef void learn(self, Stack stack, int kind) except *

    cdef void tally(self, int change) except *

    @cython.locals(at=int)
    cdef void recall(self, int line) except *

    cdef void forget(self, int token) except *

    @cython.locals(total=int, other=int)
    cdef double blend(self, int context, int outcome, double wider) except -1

    @cython.locals(wide=double)
    cdef double share(self, int outcome) except -1

    @cython.locals(own=double)
    cdef double surprise(self) except -1

    @cython.locals(line=int, cost=double, usual='int[::1]', slot=int, rest=int)
    cpdef list surprises(self, int first)
