cimport cython

from parsemend.scan.arrays cimport Growing

cdef int NEAR

@cython.locals(low=int, high=int, middle=int)
cpdef int count_below(int[::1] numbers, int value) except -1

@cython.locals(found=Growing, offset=int, code=int, _=int)
cpdef wide_offsets(str text, int start, int end, bint in_bytes)

@cython.locals(line=int, last=int, lines='int[::1]', index=int, offset=int)
cpdef lines_of(int[::1] offsets, int[::1] line_starts)

cpdef int units_between(int[::1] wide, int start, int end) except? -1

@cython.locals(columns='int[::1]', index=int)
cpdef columns_of(int[::1] offsets, int[::1] lines, int[::1] line_starts, int[::1] wide)

@cython.locals(down='int[::1]', along='int[::1]', lengths='int[::1]', lines='int[::1]', line=int, start=int, index=int)
cpdef tuple steps_of(int[::1] starts, int[::1] ends, int[::1] line_starts, int[::1] wide)
