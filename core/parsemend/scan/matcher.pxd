cimport cython

cdef int ILLEGAL, NOTHING, BLANK, COMMENT, LINE_COMMENT, CHECKED, MORE, NOT_YET, LONG_OVERRUN, MOST_RETREATS

@cython.final
cdef class Matcher:
    cdef object tables, _conditions
    cdef readonly str text
    cdef int[::1] direct, verdicts, menus, results, doomed
    cdef short[::1] moves
    cdef int width, doomed_end
    cdef public int end, furthest
    cdef int origin
    cdef bint has_moved
    cdef readonly object context, after, context_starts
    cdef readonly list contexts, overruns

    cpdef enter(self, context)

    cpdef commit(self)

    @cython.locals(code=int)
    cdef inline int step(self, int state, int position) except -1

    @cython.locals(state=int, accepted=int, end=int, position=int, text=str, width=int, doomed_end=int, code=int)
    cpdef int longest(self, int start, int limit) except -1

    @cython.locals(state=int, position=int, ends=dict)
    cpdef list matches(self, int start, int limit, bytes hopeful)

    @cython.locals(state=int, position=int)
    cdef void remember_overrun(self, int start, int end, int furthest) except *

    @cython.locals(state=int, result=int)
    cpdef int match(self, int start, int limit) except -9

    @cython.locals(result=int, furthest=int, start=int)
    cpdef int rest_of_token(self, int limit) except -9

    @cython.locals(code=int, slot=int, result=int)
    cdef int checked(self, int state, int start) except -9

    @cython.locals(furthest=int, result=int, retreats=int, end=int, code=int)
    cdef int settle(self, int state, int start, int limit) except -9

    @cython.locals(room=int, count=int, result=int, kinds='int[::1]', starts='int[::1]', ends='int[::1]')
    cpdef tuple run_until(self, int start, int limit, int until)

@cython.locals(character=Py_UCS4)
cdef bint in_word(str text, int position) except -1

@cython.locals(room=int, count=int, length=int, position=int, character=Py_UCS4, starts='int[::1]')
cpdef line_starts(str text)
