cimport cython

cdef int MOST_DEPTH
cdef long long PRIME

@cython.final
cdef class Program:
    cdef readonly short[::1] actions
    cdef readonly int[::1] accessing, heads, lengths, bodies, offsets, lists
    cdef readonly int width, terminals

@cython.final
cdef class Stack:
    cdef readonly Program program
    cdef short[::1] actions
    cdef readonly int[::1] states, anchors, marks
    cdef public bint tracking
    cdef public int token, lead
    cdef int[::1] heads, lengths, waiting, log
    cdef readonly int top
    cdef int width, room, logged
    cdef bint logging
    cdef readonly bint overflowed

    cdef bint grow(self) except -1

    @cython.locals(top=int, symbol=int, waiting=int, action=int, head=int)
    cpdef bint feed(self, int kind) except -1

    @cython.locals(slot=int)
    cdef inline void track(self, int production, int top) except *

    cdef inline void write(self, int production) except *

    cpdef int run(self, int[::1] kinds, int start, int stop) except -1

    @cython.locals(index=int)
    cpdef void take(self, Stack other) except *

    @cython.locals(twin=Stack)
    cpdef Stack copy(self)

    @cython.locals(value=cython.longlong, index=int)
    cpdef long long fingerprint(self) except *

@cython.locals(stack=Stack)
cpdef parse(Program program, int[::1] kinds)

@cython.locals(
    count=int, node=int, token=int, lowest=int, symbol=int,
    firsts='int[::1]', stops='int[::1]', parents='int[::1]', lows='int[::1]',
)
cpdef tuple measure(Program program, int[::1] productions, int[::1] kinds)
