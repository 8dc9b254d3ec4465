cimport cython

from parsemend.parse.recogniser cimport Program

cdef int FORK, MOST_READINGS, MOST_DEPTH, FEW_FORKS, MOST_FORKS, END_OF_LIST
cdef int STATE, BELOW, DEPTH, HASH, PRODUCTION, LAST, SIZE

@cython.final
cdef class Generalised:
    cdef Program program
    cdef object bnf
    cdef int[::1] entries
    cdef int size, order
    cdef readonly int merges

    @cython.locals(entry=int, mixed=cython.longlong)
    cdef int add(self, int state, int below, int production, int last) except -1

    @cython.locals(below=int, program=Program, state=int, _=int)
    cdef int reduced(self, int top, int production) except -1

    @cython.locals(tops=list, survivors=list, seen=dict, index=int, top=int)
    cpdef run(self, int[::1] kinds)

    @cython.locals(program=Program, forks=int, action=int, pending=list, cell=int, ways=list, index=int)
    cdef void follow(self, int top, int symbol, list survivors, dict seen) except *

    @cython.locals(mixed=cython.longlong)
    cdef bint is_new(self, int top, int symbol, dict seen) except -1

    @cython.locals(index=int)
    cdef void merge(self, int top, list survivors) except *

    cdef bint has_same_states(self, int one, int other) except -1

    @cython.locals(ours=list, theirs=list, is_node=bint, is_other_node=bint)
    cdef bint beats(self, int one, int other) except -1

    @cython.locals(production=int, head=int)
    cdef void put(self, list items, int entry, int parent) except *

    @cython.locals(node=int, production=int, child=int, choices=list, place=int, length=int, least_rank=int)
    cdef void unfold(self, list items) except *

    @cython.locals(production=int, rank=int, _=int)
    cdef bint binds_more_loosely(self, int node, int least_rank) except -1

    @cython.locals(count=int, backwards='int[::1]', frames='int[::1]', top=int, entry=int, production=int)
    cdef productions(self, int root)
