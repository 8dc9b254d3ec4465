cimport cython

from parsemend.names.graph cimport Edge, File, Reference, Scope, Symbol

@cython.locals(index=Py_ssize_t)
cpdef bint is_crossed(int[::1] ties, int first, int stop) except -1

@cython.locals(first=int, stop=int, reference=Reference)
cpdef tokens_with(list references, set keys)

@cython.locals(found=list, index=int, symbol=Symbol)
cpdef list globals_with(list symbols, set keys)

@cython.final
cdef class Shifter:
    cdef int first, stop, last_node, growth, more_nodes, moved, later_text, end
    cdef int[::1] firsts, stops, starts, ends

    cdef int token(self, int token) noexcept

    cdef int node(self, int node) noexcept

    @cython.locals(count=Py_ssize_t, index=Py_ssize_t, new='int[::1]')
    cpdef ties(self, int[::1] old, int[::1] inner)

    @cython.locals(symbol=Symbol, scope=Scope, reference=Reference, index=int, token=int, colours=dict)
    cpdef void shift(self, File file) except *

    @cython.locals(is_after=bint)
    cdef void symbol(self, Symbol symbol) except *

    @cython.locals(edge=Edge)
    cdef void scope(self, Scope scope) except *
