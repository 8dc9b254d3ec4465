cimport cython

from parsemend.parse.derivations cimport Derivations
from parsemend.parse.recogniser cimport Program

cdef int FORK, MOST_READINGS, MOST_DEPTH, FEW_FORKS, FEW_READINGS, MOST_FORKS, PACKED
cdef int STATE, BELOW, DEPTH, HASH, PRODUCTION, LAST

@cython.final
cdef class Generalised(Derivations):
    cdef int order
    cdef readonly int merges
    cdef dict packs

    @cython.locals(tops=list, survivors=list, seen=dict, index=int, top=int)
    cpdef run(self, int[::1] kinds)

    @cython.locals(program=Program, forks=int, action=int, pending=list, cell=int, ways=list, index=int, reduced=int,
                   is_new=bint)
    cdef void follow(self, int top, int symbol, list survivors, dict seen) except *

    @cython.locals(below=int, program=Program, state=int, _=int)
    cdef int reduced(self, int top, int production) except -1

    @cython.locals(groups=dict, top=int, group=list, found=list)
    cdef list packed(self, list tops)

    @cython.locals(above=list, found=list, other=int, entry=int, state=int, production=int)
    cdef list unpacked(self, int top)

    cdef bint is_new(self, int top, int symbol, int action, dict seen) except -1

    @cython.locals(index=int)
    cdef void merge(self, int top, list survivors) except *

    cdef bint has_same_states(self, int one, int other) except -1

    cdef bint beats(self, int one, int other) except -1
