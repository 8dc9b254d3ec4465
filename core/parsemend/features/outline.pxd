cimport cython

from parsemend.names.graph cimport File, Symbol
from parsemend.scan.arrays cimport Growing

cdef int MOST_ENTRIES, LONGEST_NAME

@cython.final
cdef class Outline:
    cdef readonly list names
    cdef readonly object kinds, closings, offsets

    @cython.locals(kinds=Growing, closings=Growing, offsets=Growing, depth=int, path=list, symbol=Symbol)
    cdef void fill(self, list symbols, dict numbers) except *

cdef bint holds(Symbol outer, Symbol inner) except -1

cdef bint has_own_name(Symbol symbol) except -1

@cython.locals(found=list, last=Symbol, symbol=Symbol, is_in_order=bint)
cdef list listed(File file)

@cython.locals(written=str, name=str)
cdef str _label(Symbol symbol)
