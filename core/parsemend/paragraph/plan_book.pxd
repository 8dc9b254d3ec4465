cimport cython

@cython.final
cdef class Run:
    cdef int first, last
    cdef long chain
    cdef bint bracketed, inherits
    cdef str style
    cdef frozenset flags

@cython.final
cdef class Plan:
    cdef int[::1] gaps, anchors, gap_runs, child_runs
    cdef list runs, overrides
    cdef bint keyword_led, has_operator, is_idle, is_lone
    cdef int rule, first_after

@cython.final
cdef class PlanBook:
    cdef readonly object planner
    cdef long long symbols
    cdef int longest
    cdef int[::1] hidden, is_separator, is_closer
    cdef list texts, _latest
    cdef dict _plans, _guesses

    @cython.locals(key=cython.longlong, plan=Plan)
    cdef Plan plan(self, int production, int rule)

    @cython.locals(key=cython.longlong)
    cdef int guess(self, int left, int symbol, int right) except -1
