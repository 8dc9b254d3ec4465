cimport cython

@cython.final
cdef class Weights:
    cdef readonly dict by_name

    @cython.locals(known=dict, total=double, weight=double, value=double)
    cpdef double weigh(self, dict features) except? -1
