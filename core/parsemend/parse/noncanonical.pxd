cimport cython

from parsemend.parse.recogniser cimport Program

cdef int MOST_DEPTH

@cython.locals(
    stack='int[::1]', waiting='int[::1]', links='int[::1]', ordered='int[::1]',
    top=int, count=int, first=int, last=int, position=int, symbol=int, held=int, action=int, _=int,
)
cpdef parse_noncanonical(Program program, int[::1] kinds)
