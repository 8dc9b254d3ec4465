cimport cython

from parsemend.scan.line_breaks cimport LineState

cdef int MOST_DEPTH, MOST_READINGS, MOST_FORKS, FEW_FORKS, FEW_READINGS, ROOM, FORK, FAILED, SHIFTED, FORKED
cdef long long PRIME

@cython.final
cdef class Program:
    cdef readonly bint keeps_rivals
    cdef readonly short[::1] actions
    cdef readonly int[::1] accessing, heads, lengths, bodies, offsets, lists, opens
    cdef readonly int width, terminals
    cdef readonly dict forks
    cdef readonly object breaks

    cdef long long packing_key(self, int state, long long depth) except *

cdef class Stack

@cython.final
cdef class Pack:
    cdef list others
    cdef readonly int floor
    cdef readonly Pack earlier
    cdef readonly long long hash

@cython.final
cdef class Stack:
    cdef readonly Program program
    cdef short[::1] actions
    cdef readonly int[::1] states, anchors, marks
    cdef public bint tracking
    cdef public int token, lead
    cdef int[::1] heads, lengths, waiting, log
    cdef readonly int top, room
    cdef int width, logged
    cdef bint logging
    cdef readonly bint overflowed
    cdef readonly list rivals
    cdef readonly LineState lines
    cdef readonly int floor
    cdef readonly Pack pack
    cdef int forked_on, forked_by, work, lowest

    cdef void lay_out(self, int[::1] space) except *

    cdef bint grow(self) except -1

    @cython.locals(due=int)
    cpdef bint feed(self, int kind) except -1

    @cython.locals(outcome=int)
    cdef inline bint read(self, int kind) except -1

    @cython.locals(rivals=list, survivors=list, seen=set, rival=Stack)
    cdef bint read_with_rivals(self, int kind, int outcome) except -1

    @cython.locals(forks=int, pending=list, action=int, symbol=int)
    cdef void follow(self, Stack stack, int outcome, list survivors, set seen) except *

    @cython.locals(ways=list, index=int)
    cdef void branch(self, Stack stack, list pending) except *

    @cython.locals(groups=dict, stack=Stack, group=list, firsts=list)
    cdef list packed(self, list stacks)

    @cython.locals(pack=Pack, other=Stack, twin=Stack, index=int)
    cdef void unpack(self, Stack stack, list pending) except *

    cdef inline long long hash_of_pack(self) except *

    cdef inline int size_of_pack(self) except -1

    @cython.locals(other=Stack, index=int)
    cdef bint is_among(self, list stacks) except -1

    @cython.locals(top=int, symbol=int, waiting=int, action=int, head=int)
    cdef int step(self, int kind, int chosen) except -1

    @cython.locals(slot=int)
    cdef inline void track(self, int production, int top) except *

    cdef inline void write(self, int production) except *

    cpdef int run(self, int[::1] kinds, int start, int stop) except -1

    @cython.locals(rival=Stack)
    cpdef void take(self, Stack other) except *

    @cython.locals(index=int)
    cdef void take_states(self, Stack other) except *

    @cython.locals(twin=Stack)
    cdef Stack twin_of(self, Stack other)

    @cython.locals(twin=Stack)
    cpdef Stack copy(self)

    @cython.locals(value=cython.longlong, index=int)
    cpdef long long hash_of_states(self) except *

    @cython.locals(value=cython.longlong, rival=Stack)
    cpdef long long fingerprint(self) except *

    @cython.locals(others=int, rival=Stack)
    cpdef int effort(self) except -1

@cython.locals(stack=Stack, index=int)
cpdef parse(Program program, int[::1] kinds)
