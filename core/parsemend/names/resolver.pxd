cimport cython

from parsemend.names.graph cimport Edge, File, Import, Reference, Scope, Symbol

cdef File _NOWHERE
cdef int MOST_SCOPES, MOST_LINKS, LEXICAL, MEMBER, ROOTED
cdef long long EVERY
cdef str APART, MODULES

@cython.final
cdef class Resolver:
    cdef readonly object index, lines
    cdef readonly bint is_shared
    cdef readonly set doubted, passed, read, asked
    cdef readonly dict firsts
    cdef dict predefined, _found, _places, _views, _lacking, _in_homes
    cdef int _depth

    @cython.locals(found=Symbol)
    cpdef Symbol resolve(self, Reference reference)

    @cython.locals(symbol=Symbol)
    cpdef Symbol meaning_of(self, name)

    cpdef Symbol origin(self, Symbol symbol)

    @cython.locals(found=Symbol)
    cdef Symbol _search(self, Reference reference)

    cdef Symbol _excused(self, Reference reference)

    @cython.locals(found=Symbol, unsure=Symbol, steps=int)
    cdef Symbol _outward(self, Reference reference, Scope scope)

    @cython.locals(found=Symbol, other=Symbol, edge=Edge)
    cdef Symbol _seen_in(self, Scope scope, Reference reference)

    cdef bint _fits(self, Symbol symbol, Reference reference) except -1

    @cython.locals(found=list)
    cpdef list places(self, holder)

    @cython.locals(target=Symbol)
    cdef list _places_of(self, holder)

    @cython.locals(found=list)
    cdef list _places_of_symbol(self, Symbol symbol)

    @cython.locals(found=Symbol, unsure=Symbol)
    cdef Symbol _among(self, list places, Reference reference)

    @cython.locals(symbols=list, index=int, symbol=Symbol)
    cdef Symbol _offered(self, Scope scope, Reference reference)

    cpdef list view(self, File file)

    cpdef list files_with(self, str home, str key, File viewer)

    @cython.locals(found=Symbol)
    cdef Symbol _in_home(self, str home, Reference reference)

    @cython.locals(found=Symbol, package=Symbol, file=File, scopes=list, scope=Scope)
    cdef Symbol _first_in_home(self, str home, Reference reference)
