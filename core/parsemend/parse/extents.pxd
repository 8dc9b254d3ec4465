cimport cython

from parsemend.parse.recogniser cimport Program

@cython.locals(
    node=int, token=int, lowest=int, symbol=int,
    firsts='int[::1]', stops='int[::1]', parents='int[::1]', lows='int[::1]',
)
cpdef void measure_part(
    Program program, int[::1] productions, int[::1] kinds, tuple extents, int low, int high, int unchanged
) except *
