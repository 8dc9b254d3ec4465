cimport cython

cdef class Group:
    cdef public int first, stop, anchor, levels
    cdef public long chain
    cdef public bint bracketed, broken, hugs
    cdef public str style
    cdef public frozenset flags
    cdef public list joints

@cython.final
cdef class Gaps:
    cdef readonly object planner, shapes, tree, kinds
    cdef public list breaks, spaced, anchors, levels, owners, groups
    cdef readonly set edges, closing, stated_blanks, stated_breaks, fixed
    cdef public set siblings, forced
    cdef readonly dict blank_lines, value_ends, stated_levels, closed_margins, doubtful, wraps, marks
    cdef public dict cells
    cdef readonly list said
    cdef public bint follows_habits
    cdef dict _stand_ins, _calls
    cdef int[::1] _firsts, _stops, _lows, _kinds

    @cython.locals(productions='int[::1]', parents='int[::1]', node=int, production=int, heads=list, hidden=list,
                   idle=list, rules=dict, handed=dict, group=Group)
    cdef _walk(self)

    @cython.locals(children=list, edges=list, groups=list, child=int, token=int, first=int, index=int, run=int,
                   size=int, terminals=int, symbol=int)
    cdef _lay_out(self, int node, tuple body, plan, dict handed)

    @cython.locals(group=Group, first=int, stop=int)
    cdef Group _group(self, run, list edges, Group inherited)

    cpdef set_break(self, int token, how, anchor, levels)

    cdef _set(self, int token, plan, int index, list edges, Group group)

    cdef _bracket(self, int token, Group group, bint closes)
