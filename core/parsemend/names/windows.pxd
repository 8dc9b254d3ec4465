cimport cython

@cython.final
cdef class Window:
    cdef readonly int first, stop, node, growth, more_nodes, moved

@cython.final
cdef class Windows:
    cdef object old, later, whole, lists
    cdef int[::1] productions, firsts, stops, lows, parents, heads
    cdef int growth, more_nodes, first, stop, nodes_before, nodes_after

    @cython.locals(end=int, first=int, stop=int, node=int, start=int)
    cpdef Window around(self, int margin)

    @cython.locals(twin=int)
    cdef bint is_last_to_differ(self, int node) except -1

    @cython.locals(rule=int, sooner=int)
    cdef int start_within(self, int node, int first) except -2

    @cython.locals(child=int)
    cdef int shorter_list(self, int node) except -2

    @cython.locals(rule=int)
    cdef bint begins_old_list(self, int node, int longer) except -1
