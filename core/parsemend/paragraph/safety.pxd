cimport cython

cdef bint same_stretch(str old, int start, int end, str new, int new_start, int new_end) except -1

@cython.locals(old=str, new=str, old_kinds='int[::1]', old_starts='int[::1]', old_ends='int[::1]', kinds='int[::1]',
               starts='int[::1]', ends='int[::1]', index=int)
cpdef int first_other_token(before, after) except -2

@cython.locals(old=str, new=str, old_starts='int[::1]', old_ends='int[::1]', starts='int[::1]', ends='int[::1]',
               found=list, old_done=int, done=int, index=int)
cpdef list differences(before, after)

@cython.locals(old=str, new=str, old_starts='int[::1]', old_ends='int[::1]', old_tokens='int[::1]', starts='int[::1]',
               ends='int[::1]', tokens='int[::1]', token=int, index=int)
cpdef bint has_same_comments(before, after) except -1
