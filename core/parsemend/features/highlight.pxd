cimport cython

from parsemend.names.graph cimport File, Reference, Symbol
from parsemend.names.resolver cimport Resolver
from parsemend.scan.arrays cimport Growing

cdef int NONE, DECLARATION, READONLY, COMMENT, FUNCTION, MACRO, PROPERTY, STRING, TYPE, VARIABLE, MEMBER

@cython.final
cdef class Painter:
    cdef readonly object tokens
    cdef object names, lines
    cdef File file
    cdef Resolver resolver
    cdef str text
    cdef int[::1] kinds, starts, ends, notes, palette, line_starts
    cdef int line
    cdef long long values
    cdef dict predefined, of_kind
    cdef set constants
    cdef Growing found_starts, found_ends, found_codes

    @cython.locals(comment_starts='int[::1]', comment_ends='int[::1]', done=int, comment=int, named=list, token=int,
                   start=int, end=int)
    cpdef tuple paint(self, int first, int stop)

    @cython.locals(following=int, stop=int, is_crlf=bint)
    cdef void add(self, int start, int end, int code) except *

    @cython.locals(code=int, symbol=Symbol)
    cdef int code_of(self, int token, name) except -2

    @cython.locals(origin=Symbol, code=int)
    cdef int code_of_symbol(self, Symbol symbol, int token) except -2

    @cython.locals(reference=Reference, kinds=cython.longlong)
    cdef int guessed(self, name, int code) except -2
