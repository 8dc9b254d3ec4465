cimport cython

from parsemend.parse.derivations cimport Derivations
from parsemend.parse.recogniser cimport Program
from parsemend.scan.arrays cimport Growing

cdef int FORK, MOST_READINGS, MOST_DEPTH, FEW_FORKS, FEW_READINGS, MOST_FORKS, CLOSED, PACKED
cdef int STATE, BELOW, DEPTH, HASH, PRODUCTION, LAST, SIZE

@cython.final
cdef class Generalised(Derivations):
    cdef int order, first_pack, start
    cdef readonly int merges, position
    cdef readonly object knots
    cdef dict packs
    cdef list tops
    cdef Growing births
    cdef public bint forgets
    cdef int[::1] states
    cdef int plain_size

    @cython.locals(depth=int, program=Program, symbol=int, cell=int, state=int)
    cpdef void begin(self, list symbols, int position) except *

    cdef inline int pushed(self, int depth, int state) except -1

    @cython.locals(top=int, index=int, is_node=bint)
    cdef void enter_plain_stack(self, int lowest, int depth) except *

    @cython.locals(top=int, entry=int)
    cdef int close_nodes(self) except -1

    @cython.locals(top=int, position=int, width=int, table='short[::1]', lengths='int[::1]', heads='int[::1]', lowest=int,
                   depth=int, state=int, action=int, kind=int, row=int)
    cdef bint read_plainly(self, int[::1] kinds, int goal) except -1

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
