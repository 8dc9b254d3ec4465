cimport cython

from parsemend.names.findings cimport Findings
from parsemend.names.graph cimport Edge, File, Reference, Scope, Symbol
from parsemend.names.marks cimport Mark, Order, Plans, Walker
from parsemend.names.members cimport Members

cdef int JOINER, KEYWORD, NAME, MEMBER, ROOTED, NOWHERE

@cython.final
cdef class Collector:
    cdef readonly Plans plans
    cdef readonly object tree, tokens
    cdef readonly File file
    cdef readonly Walker walker
    cdef int[::1] kinds, starts, ends, notes, firsts, stops, shapes
    cdef readonly bint folds, exports_all
    cdef Scope scope
    cdef int first, stop
    cdef readonly Findings found
    cdef readonly Members members
    cdef list _entered, _waiting, _globals
    cdef dict _bodies, _links

    @cython.locals(mark=Mark, order=Order, scope=Scope)
    cpdef void collect(self) except *

    @cython.locals(scope=Scope)
    cdef void advance(self, int token) except *

    cdef inline void leave(self, int token) except *

    @cython.locals(scope=Scope, verbs=frozenset, is_onward=bint)
    cdef void open_scope(self, Mark mark) except *

    @cython.locals(scope=Scope, symbol=Symbol)
    cdef void give_bodies(self) except *

    @cython.locals(first=Symbol)
    cdef void give_body(self, Symbol symbol, Scope scope) except *

    @cython.locals(word=str)
    cpdef str key(self, int token)

    cpdef bint is_missing(self, int token) except -1

    cpdef (int, int) span(self, int token)

    @cython.locals(symbol=Symbol)
    cpdef Symbol symbol(self, int token, str kind, int node, Scope scope)

    cdef inline void place(self, Symbol symbol, int node) except *

    cdef int construct(self, Mark mark) except -2

    @cython.locals(order=Order, token=int, own=Scope, scope=Scope, symbol=Symbol, kind=str, names_scope=bint, is_outside=bint)
    cdef void define(self, Mark mark) except *

    cdef void limit(self, Symbol symbol, Mark mark) except *

    @cython.locals(namesakes=list, other=Symbol)
    cdef void enter(self, Symbol symbol, bint is_anew) except *

    cdef void name_scope(self, Symbol symbol, Scope own) except *

    @cython.locals(reference=Reference)
    cpdef Reference reference(self, int token, long long kinds, Scope scope)

    @cython.locals(token=int, shape=int, is_word=bint)
    cdef int first_word(self, int first, int stop) except -1

    @cython.locals(order=Order, last=Reference, reference=Reference, token=int)
    cpdef Reference path(self, Mark mark, Scope scope)

    cdef bint follows_separator(self, int token) except -1

    cpdef tuple stretch(self, Mark mark)

    cdef void note_rare(self, Mark mark) except *

    cpdef void list_only(self, Mark mark, str kind) except *

    @cython.locals(symbol=Symbol)
    cdef void note_assignment(self, Mark mark) except *
