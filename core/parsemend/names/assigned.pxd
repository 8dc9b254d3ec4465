cimport cython

from parsemend.names.graph cimport Reference, Scope, Symbol

@cython.locals(scope=Scope, symbol=Symbol)
cpdef bint is_bound(Reference use) except -1

@cython.locals(found=list, firsts=dict, symbol=Symbol)
cpdef list define_globals(Scope top, list assignments)
