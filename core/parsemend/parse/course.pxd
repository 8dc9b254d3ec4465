cimport cython

from parsemend.parse.recogniser cimport Stack
from parsemend.scan.line_breaks cimport LineState

cdef int MOST_PASSAGES, SHALLOW

cdef bint is_single(Stack stack) except -1

@cython.locals(lines=LineState)
cdef LineState lines_of(Stack stack)

@cython.final
cdef class Passage:
    cdef LineState lines_before, lines_after
    cdef Stack whole
    cdef long long fingerprint
    cdef int taken
    cdef int[::1] states

    @cython.locals(index=int)
    cdef void note(self, Stack before, Stack after) except *

    @cython.locals(base=int, index=int)
    cdef bint fits(self, Stack stack) except -1

    @cython.locals(index=int)
    cdef void carry(self, Stack stack) except *

@cython.final
cdef class Course:
    cdef readonly object kinds, bounds
    cdef int leg
    cdef list passages

    @cython.locals(course=Course)
    cpdef Course following(self, kinds)

    @cython.locals(kinds='int[::1]', bounds='int[::1]', leg=int)
    cpdef int run(self, Stack stack, int position, int stop) except -1

    @cython.locals(passages=list, passage=Passage)
    cdef bint passes(self, Stack stack, int leg) except -1

    @cython.locals(before=Stack, position=int, passages=list)
    cdef int learn(self, Stack stack, int[::1] kinds, int leg) except -1
