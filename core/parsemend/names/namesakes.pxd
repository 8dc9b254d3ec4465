cimport cython

from parsemend.names.graph cimport File, Scope, Symbol
from parsemend.names.resolver cimport Resolver

cdef str APART, MODULES

@cython.locals(scope=Scope, interface=Scope)
cpdef Symbol same(Resolver resolver, Symbol symbol)

@cython.locals(found=list, symbol=Symbol, first=Symbol)
cpdef list clashes(Resolver resolver, File file)

@cython.locals(home=str, rivals='long long', file=File, scope=Scope, other=Symbol)
cpdef Symbol clash_of(Resolver resolver, Symbol symbol)
