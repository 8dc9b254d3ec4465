cimport cython

from parsemend.features.constructs cimport Constructs
from parsemend.scan.arrays cimport Growing
from parsemend.scan.columns cimport count_below

cdef int ROW

@cython.final
cdef class Folder:
    cdef object tree
    cdef Constructs constructs
    cdef int[::1] firsts, stops, lows, kinds, starts, ends, line_starts, old
    cdef set closers
    cdef Growing found
    cdef int passed, nodes_before, later_node, later_token, more_nodes, more_lines

    @cython.locals(node=int, first=int, last=int, low=int)
    cpdef walk(self)

    @cython.locals(node=int)
    cdef void take_over(self, int low, int high, int more_nodes, int more_lines) except *

    @cython.locals(opener=int, closer=int, words=list, index=int, last=int)
    cdef void fold_node(self, int node) except *

    @cython.locals(first=int, last=int)
    cdef void fold(self, int node, int opener, int closer, bint is_closed) except *

    cdef void add(self, int node, int first, int last) except *

    cdef int line_of(self, int token) except -1

@cython.locals(construct_ends='int[::1]', index=int, firsts=Growing, lasts=Growing, is_comment=Growing, line=int, last=int)
cdef tuple _by_line(int[::1] of_constructs, int[::1] of_comments)

@cython.locals(text=str, line_starts='int[::1]', starts='int[::1]', ends='int[::1]', lines='int[::1]', lasts='int[::1]',
               run_first=int, run_last=int, index=int, first=int, last=int)
cdef _comment_runs(tree)

cdef bint _is_blank(str text, int start, int end) except -1
