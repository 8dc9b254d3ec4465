cimport cython

from parsemend.scan.arrays cimport Growing

@cython.final
cdef class Findings:
    cdef int first, stop
    cdef readonly Growing ties
    cdef list names

    cpdef at(self, int token)

    cpdef void put(self, int token, name) except *

    cpdef void tie(self, int one, int other) except *
