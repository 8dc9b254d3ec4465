cimport cython

from parsemend.repair.judge cimport Judge
from parsemend.parse.recogniser cimport Stack

cdef int MOST_SHIFTS, MOST_FOUND

@cython.final
cdef class Search:
    cdef Judge judge
    cdef int[::1] allowed, path
    cdef int goal, edits
    cdef long long deadline
    cdef list stacks, found

    cpdef list run(self, int position, int edits)

    @cython.locals(stack=Stack, following=Stack, here=int, index=int, kind=int)
    cdef void edit(self, int level, int position, int before, int made, int shifts, bint deleted) except *

    @cython.locals(stack=Stack, following=Stack, here=int, reach=int, i=int)
    cdef void go_on(self, int level, int position, int before, int made, int shifts, bint deleted) except *
