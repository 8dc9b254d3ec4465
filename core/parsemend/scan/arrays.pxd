cimport cython

cdef Py_ssize_t BLOCK

cpdef zeros(Py_ssize_t count)

@cython.locals(added=Py_ssize_t, later=Py_ssize_t, index=Py_ssize_t, result='int[::1]')
cpdef spliced(int[::1] numbers, Py_ssize_t first, Py_ssize_t stop, int[::1] new, int distance=*)

@cython.locals(index=Py_ssize_t)
cpdef shift(int[::1] numbers, Py_ssize_t first, int distance)

@cython.locals(count=Py_ssize_t)
cpdef Py_ssize_t alike_at_start(int[::1] old, int[::1] new, Py_ssize_t known, Py_ssize_t most) except -1

@cython.locals(count=Py_ssize_t, old_end=Py_ssize_t, new_end=Py_ssize_t)
cpdef Py_ssize_t alike_at_end(int[::1] old, int[::1] new, Py_ssize_t known, Py_ssize_t most, int distance) except -1

@cython.locals(difference=int, index=Py_ssize_t)
cdef bint are_alike(int[::1] old, Py_ssize_t old_first, int[::1] new, Py_ssize_t new_first, int distance) noexcept

@cython.locals(size=int, result='int[::1]', index=Py_ssize_t, number=int)
cpdef looked_up(int[::1] numbers, int[::1] table)

@cython.locals(counts='int[::1]', index=Py_ssize_t)
cpdef tallies(int[::1] numbers, int size)

@cython.locals(index=Py_ssize_t)
cpdef Py_ssize_t last_place(int[::1] numbers, int number, Py_ssize_t stop) except -2

@cython.locals(found=list, index=Py_ssize_t)
cpdef list places_of_pair(int[::1] numbers, int first, int second)

@cython.final
cdef class Growing:
    cdef int[::1] numbers
    cdef public int size

    cpdef void add(self, int number) except *

    cpdef finished(self)
