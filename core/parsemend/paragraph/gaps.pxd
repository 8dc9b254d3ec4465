cimport cython

from parsemend.paragraph.plan_book cimport Plan, PlanBook, Run
from parsemend.parse.recogniser cimport Program

cdef int TIGHT, SPACED, PREFIX, LOOSE_JOINT, OPEN, CLOSE, BODY, FLUSH, AFTER, STATEMENT, MEMBER, VALUE, HANG, DOUBTFUL
cdef int NEVER, TOGETHER, AS_NEEDED, ALWAYS, IF_WHOLE, IF_LONG, ALIGNED, IS_SPACED, IS_DOUBTFUL

@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Group:
    cdef public int number, first, stop, anchor, levels
    cdef public long chain
    cdef public bint bracketed, broken, hugs
    cdef public str style
    cdef public frozenset flags
    cdef public list joints

@cython.locals(group=Group)
cdef Group new_group(int first, int stop, Run run, int anchor, int levels)

cdef bint is_marked(Group group) except -1

@cython.final
@cython.no_gc
cdef class Said:
    cdef readonly object override, outer
    cdef readonly int child, first, stop, parent

@cython.final
cdef class Gaps:
    cdef readonly object planner, shapes, tree, kinds
    cdef readonly object breaks, spaced, anchors, levels, fixed
    cdef int[::1] _breaks, _spaced, _anchors, _levels
    cdef public list owners, groups
    cdef readonly set edges, closing, stated_blanks, stated_breaks
    cdef public set siblings, forced
    cdef readonly dict blank_lines, value_ends, stated_levels, closed_margins, doubtful, wraps, marks
    cdef public dict cells
    cdef readonly list said
    cdef public bint follows_habits
    cdef bint _minds_habits
    cdef int _made
    cdef dict _stand_ins, _calls
    cdef int[::1] _firsts, _stops, _lows, _kinds, _children, _edges
    cdef PlanBook _book
    cdef Program _program
    cdef set _braces
    cdef list _texts, _groups, _handed

    @cython.locals(productions='int[::1]', parents='int[::1]', heads='int[::1]', hidden='int[::1]', rules='int[::1]',
                   node=int, production=int, rule=int, plan=Plan, group=Group)
    cdef void _walk(self) except *

    @cython.locals(program=Program, child=int, token=int, index=int)
    cdef void _find_children(self, int node, int production) except *

    @cython.locals(index=int, child=int, first=int, stop=int)
    cdef void _note_overrides(self, int node, Plan plan, int size) except *

    @cython.locals(groups=list, size=int, index=int)
    cdef void _lay_out(self, int node, int production, Plan plan, Group inherited) except *

    @cython.locals(token=int, kind=int, symbol=int, guess=int)
    cdef void _lay_gap(self, int production, Plan plan, int index) except *

    @cython.locals(group=Group, first=int, stop=int)
    cdef Group _group(self, Run run, Group inherited)

    cdef Group _entered(self, Group group)

    cdef void _join(self, int token, Group group) except *

    cpdef void set_break(self, int token, int how, int anchor, int levels) except *

    @cython.locals(kind=int, anchor=int, how=int)
    cdef _set(self, int token, Plan plan, int index, Group group)

    cdef _statement(self, int token, int first, bint is_last_branch)

    cdef _member(self, int token, int first, int stop)

    @cython.locals(how=int)
    cdef _bracket(self, int token, Group group, bint closes)

    @cython.locals(previous=int)
    cdef _after(self, int token, Plan plan, int index)

    @cython.locals(kinds='int[::1]', is_separator='int[::1]', is_closer='int[::1]', token=int, group=Group, stated=set,
                   first=int, stop=int)
    cpdef settle(self)

    @cython.locals(token=int, text=str)
    cdef bint _are_numbers(self, int first, int stop) except -1

    @cython.locals(lists=dict, group=Group)
    cdef _break_rows(self)
