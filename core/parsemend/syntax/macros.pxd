cimport cython

@cython.final
cdef class Macros:
    cdef public int name, keyword, string
    cdef bint caseless
    cdef object scanner

    cpdef str key(self, str name)

    @cython.locals(kinds='int[::1]', notes='int[::1]', index=int, done=int, room=long, ready=dict)
    cpdef expand(self, tokens, dict bodies)
