cimport cython

from parsemend.repair.rank.indentation cimport Margins
from parsemend.parse.course cimport Course
from parsemend.parse.recogniser cimport Program, Stack

cdef int SNAPSHOT_SPACING, NEAR, FAR_TOKENS_A_STEP

cdef bint is_checkpoint(int position, int start) noexcept

@cython.final
cdef class Judge:
    cdef readonly Program program
    cdef signed char[::1] pairs
    cdef readonly Margins margins
    cdef readonly Stack main, trial
    cdef Stack base, tracked
    cdef list places, snapshots
    cdef readonly int[::1] kinds
    cdef int[::1] leads
    cdef int based
    cdef dict reaches, disorders
    cdef public long long steps
    cdef readonly tuple read
    cdef public Course course

    @cython.locals(twin=Judge)
    cpdef Judge copy(self)

    @cython.locals(position=int)
    cpdef int advance(self, kinds, leads, int changed) except -1

    @cython.locals(kinds='int[::1]', leads='int[::1]', saved=int)
    cdef int track(self, int position) except -1

    cpdef Stack stack_at(self, int position)

    cdef void fork(self, Stack stack) except *

    @cython.locals(start=int, passed=list, effort=cython.longlong)
    cdef int finish(self, int position) except -1

    cpdef int reach_from(self, Stack stack, int position) except -1

    @cython.locals(taken=int)
    cpdef int reach(self, int first, int[::1] kinds, int stop) except *

    @cython.locals(width=int)
    cdef bint fits(self, int current, int following) except -1

    @cython.locals(stack=Stack, before=int, after=int, removed=int, reach=int, index=int, kind=int)
    cpdef list single_edits(self, int position, int[::1] allowed, int error)

    cdef double weigh(self, int kind, int token, int lead) except? -2

    @cython.locals(total=double, cost=double, index=int, position=int, lead=int, passed=list)
    cpdef double disorder(self, int first, int[::1] kinds, int[::1] leads, int stop, int horizon) except? -1
