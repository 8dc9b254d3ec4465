cimport cython

cdef int SKETCHES

@cython.locals(value=int, position=int, code=int)
cdef int sketch(str text, int start, int end) except -1

@cython.final
cdef class Macros:
    cdef public int name, keyword, string
    cdef bint caseless
    cdef object scanner

    cpdef str key(self, str name)

    @cython.locals(
        kinds='int[::1]', notes='int[::1]', starts='int[::1]', ends='int[::1]', known='int[::1]',
        text=str, index=int, done=int, room=long, ready=dict,
    )
    cpdef expand(self, tokens, dict bodies)
