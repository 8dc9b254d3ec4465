cimport cython

@cython.locals(width=int, character=Py_UCS4)
cpdef int columns(str text, int start, int stop) except -1

@cython.locals(index=int)
cpdef int line_before(int[::1] leads, int token, int margin, int most) except -2

@cython.locals(leads='int[::1]', index=int, start=int, position=int, character=Py_UCS4)
cpdef find_leads(str text, int[::1] starts, int[::1] ends, int done, int margin)
