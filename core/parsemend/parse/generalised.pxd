cimport cython

from parsemend.parse.derivations cimport Derivations
from parsemend.parse.recogniser cimport Program
from parsemend.scan.arrays cimport Growing

cdef int FORK, MOST_READINGS, MOST_DEPTH, FEW_FORKS, FEW_READINGS, MOST_FORKS, CLOSED, PACKED
cdef int STATE, BELOW, DEPTH, HASH, PRODUCTION, LAST

@cython.final
cdef class Generalised(Derivations):
    cdef int order, first_pack, start
    cdef readonly int merges, position
    cdef readonly object knots
    cdef dict packs
    cdef list tops
    cdef Growing births

    @cython.locals(top=int, program=Program, symbol=int, cell=int, state=int)
    cpdef void begin(self, list symbols, int position) except *

    @cython.locals(found=list, entry=int)
    cpdef list symbols(self)

    cpdef bint read_past(self, int[::1] kinds, int goal) except -1

    @cython.locals(program=Program, top=int, symbol=int, action=int)
    cdef bint read_alone(self, int[::1] kinds, int goal) except -1

    @cython.locals(survivors=list, seen=dict, born=int, top=int, tops=list)
    cdef bint read_with_rivals(self, int kind) except -1

    cdef bint has_pack(self, int entry) except -1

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
