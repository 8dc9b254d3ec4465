cimport cython

cdef int ILLEGAL, TOO_DEEP, NO_BREAK, OPENS, CLOSES, ENDS_LINE, DERIVED

cdef class LineState

@cython.final
cdef class LineBreaks:
    cdef readonly int first, line_end, indent, outdent
    cdef tuple joiners
    cdef int[::1] roles

    @cython.locals(line=int, before=int, character=Py_UCS4)
    cpdef int margin_in(self, str text, int start, int end, int comment_end) except -2

    @cython.locals(
        count=int, text=str, comments=int, room=int, size=int, comment=int, index=int, margin=int,
        kinds='int[::1]', starts='int[::1]', ends='int[::1]', notes='int[::1]', comment_ends='int[::1]',
        old_kinds='int[::1]', old_starts='int[::1]', old_ends='int[::1]', old_notes='int[::1]',
    )
    cpdef list marked_part(self, tokens, int first, int stop, int start, bint is_top, int supplied)

    @cython.locals(
        room=int, supplied=int, size=int, due=int,
        kinds='int[::1]', starts='int[::1]', ends='int[::1]', notes='int[::1]',
        old_kinds='int[::1]', old_starts='int[::1]', old_ends='int[::1]', old_notes='int[::1]',
    )
    cpdef list resolved_part(self, tokens, int index, int stop, LineState state, int done)

@cython.final
cdef class LineState:
    cdef LineBreaks breaks
    cdef readonly int depth, pending, top
    cdef bint may_end
    cdef int[::1] margins

    @cython.locals(breaks=LineBreaks, due=int, role=int, margin=int)
    cpdef int due(self, int kind) except -1

    @cython.locals(count=int, index=int)
    cpdef int skim(self, int[::1] kinds, int first, int stop) except -1

    @cython.locals(index=int)
    cpdef bint is_like(self, LineState other) except -1

    cdef int step_to(self, int margin) except -1

    cdef void take_derived(self, int kind) except *

    cdef void push(self, int margin) except *

    @cython.locals(index=int)
    cpdef void take(self, LineState other) except *

    @cython.locals(value=cython.longlong, index=int)
    cdef long long fingerprint(self) except *

@cython.locals(width=int, character=Py_UCS4)
cpdef int margin_at(str text, int start, int stop) except -1
