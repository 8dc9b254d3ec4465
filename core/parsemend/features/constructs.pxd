cimport cython

from parsemend.parse.recogniser cimport Program

cdef int STRUCTURE, HIDDEN, CLAUSE, ONLY_CLOSES, DEEPEST_FRAGMENT

@cython.final
cdef class Constructs:
    cdef Program program
    cdef int top
    cdef int[::1] productions, firsts, stops, lows, traits, is_keyword
    cdef list pairs

    cpdef bint has_structure(self, int node) except -1

    cpdef bint is_hidden(self, int node) except -1

    @cython.locals(traits=int)
    cpdef bint is_fragment(self, int node) except -1

    @cython.locals(production=int, program=Program, pairs=list, firsts=list, child=int, token=int, place=int)
    cpdef list brackets(self, int node)

    @cython.locals(found=list, pending=list, program=Program, depth=int, production=int, child=int, token=int, place=int)
    cpdef list keywords(self, int node)
