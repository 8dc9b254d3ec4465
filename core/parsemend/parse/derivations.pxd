cimport cython

from parsemend.parse.recogniser cimport Program

cdef int STATE, BELOW, DEPTH, HASH, PRODUCTION, LAST, SIZE, CLOSED, END_OF_LIST, OPEN_LIST, AHEAD, EVEN, BEHIND

cdef class Derivations:
    cdef Program program
    cdef object bnf, lists
    cdef int[::1] entries, log, frames
    cdef int size, oldest, logged

    @cython.locals(entry=int, mixed=cython.longlong)
    @cython.final
    cdef int add(self, int state, int below, int production, int last) except -1

    cdef int production(self, int node) except -1

    cdef int symbol(self, int entry) except -1

    @cython.locals(ours=list, theirs=list, above=int, is_open=bint, standing=int)
    cdef int compare(self, int one, int other) except -2

    cdef bint is_node(self, int item) except -1

    @cython.locals(production=int, has_same_children=bint)
    cdef bint is_same(self, int one, int other) except -1

    @cython.locals(begun=int, item=int)
    cdef int catch_up(self, list early, list late) except -2

    cdef void put(self, list items, int entry, int ending) except *

    @cython.locals(node=int, production=int, child=int, choices=list, place=int, length=int, least_rank=int, goes_on=bint)
    cdef void unfold(self, list items) except *

    @cython.locals(production=int, rank=int, _=int)
    cdef bint binds_more_loosely(self, int node, int least_rank) except -1

    @cython.final
    cdef inline void write(self, int production) except *

    @cython.locals(low=int, high=int, top=int, entry=int, production=int)
    cdef void write_nodes(self, int last, int count) except *
