cimport cython

from parsemend.features.constructs cimport Constructs

@cython.final
cdef class Folder:
    cdef Constructs constructs
    cdef int[::1] firsts, stops, lows, kinds, starts, ends, line_starts, lines
    cdef set closers
    cdef dict found

    @cython.locals(node=int, first=int, last=int)
    cpdef dict last_lines(self)

    @cython.locals(opener=int, closer=int, words=list, index=int)
    cdef void fold_node(self, int node) except *

    @cython.locals(first=int, last=int)
    cdef void fold(self, int opener, int closer, bint is_closed) except *

@cython.locals(text=str, line_starts='int[::1]', starts='int[::1]', ends='int[::1]', lines='int[::1]', runs=list,
               run_first=int, run_last=int, index=int, first=int, last=int)
cdef list _of_comments(tree)

cdef bint _is_blank(str text, int start, int end) except -1
