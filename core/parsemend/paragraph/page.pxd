cimport cython

@cython.locals(count=int, index=int, previous=Py_UCS4, character=Py_UCS4)
cpdef int line_ends_in(str text, int start, int end) except -1

@cython.final
cdef class Page:
    cdef readonly str text, line_end
    cdef readonly list edits
    cdef readonly object frozen_starts, frozen_ends
    cdef int tab
    cdef public str margin
    cdef public int column

    cpdef int width(self, str text) except -1

    @cython.locals(last=int)
    cpdef passed(self, str text)

    cpdef replace(self, int start, int end, str new)

    @cython.locals(old=str, mark=str)
    cpdef put(self, int start, int end, str new)

    @cython.locals(old=str, ends=list)
    cpdef new_lines(self, int start, int end, int count, str margin)

    @cython.locals(index=int, wanted=Py_UCS4)
    cdef bint has_lines(self, int start, int end, int count, str margin) except -1
