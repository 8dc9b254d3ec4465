cimport cython

@cython.final
cdef class Page:
    cdef readonly str text, line_end
    cdef readonly list frozen, edits
    cdef list frozen_starts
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
