cimport cython

@cython.final
cdef class Order:
    cdef readonly object naming
    cdef readonly frozenset verbs
    cdef readonly long long kinds, qualifiers
    cdef readonly int after
    cdef readonly tuple choices, type, of
    cdef readonly bint is_scope, defines, uses, is_member, is_link, is_rare, is_limited, is_unique, fades, is_anew
    cdef readonly bint is_outside, is_rooted, may_be_plain, is_path, is_only_scope

@cython.final
cdef class Slot:
    cdef readonly int number, symbol
    cdef readonly str name, field
    cdef public bint is_token, is_hidden, is_repeated
    cdef public list orders
    cdef public Order own
    cdef public object context
    cdef public dict rows

@cython.final
cdef class Mark:
    cdef readonly Order order
    cdef readonly Slot slot
    cdef readonly int child, holder, node, first, stop

@cython.final
cdef class Plans:
    cdef readonly object lines, bnf, openers, shapes, _lock
    cdef readonly list slots, rows, heads
    cdef readonly dict bits, rivals, _hidden_rows, rules
    cdef readonly long long unlisted
    cdef readonly Slot top

@cython.final
cdef class Walker:
    cdef readonly Plans plans
    cdef int[::1] productions, firsts, stops, lows, parents, shapes, kinds
    cdef readonly int first, stop

    @cython.locals(production=int, row=list)
    cdef list row(self, int node, Slot slot)

    @cython.locals(found=list, slots=list, pending='int[::1]', root=int, size=int, slot=Slot, inner=Slot, node=int,
                   holder=int, child=int, token=int, order=Order)
    cpdef list marks(self, int first, int stop)

    @cython.locals(index=int, other=Mark)
    cdef bint join(self, list found, Mark mark) except -1

    @cython.locals(mark=Mark, follows_separator=bint)
    cdef void mark(self, list found, Order order, Slot slot, int child, int holder) except *

    @cython.locals(pending=list, child=int, stop=int, first=int, slot=Slot)
    cpdef bint find_part(self, int node, str name) except -1

    @cython.locals(rules=set)
    cpdef bint find_near(self, int node, str name, int token) except -1
