cimport cython

cdef class Symbol
cdef class Reference
cdef class File

@cython.final
cdef class Scope:
    cdef public int first, stop, node, holder
    cdef public long long holds
    cdef public Scope parent
    cdef public dict table
    cdef public str home
    cdef public tuple edges, selections
    cdef public Reference continues
    cdef public Symbol owner
    cdef public bint has_members, is_qualified, is_structural, is_open

    @cython.locals(symbols=list, index=int, symbol=Symbol)
    cpdef Symbol find(self, str key, long long kinds, int token)

    @cython.locals(symbols=list)
    cpdef void enter(self, Symbol symbol) except *

@cython.final
cdef class Edge:
    cdef public object target
    cdef public int start
    cdef public bint is_passed_on

@cython.final
cdef class Symbol:
    cdef public File file
    cdef public Scope scope, body, companions
    cdef public str key, kind, inner_home, label
    cdef public long long bit
    cdef public int token, start, end, node, shown, low, high, seen_from, seen_to
    cdef public Symbol first, clashes_with
    cdef public Reference use
    cdef public object type, source, documentation
    cdef public bint is_defined, is_listed, is_exported, is_alias, is_package, is_global, is_unique, fades, is_one_token

@cython.final
cdef class Reference:
    cdef public File file
    cdef public Scope scope
    cdef public str key
    cdef public long long kinds
    cdef public int token, how, start, end
    cdef public object qualifier
    cdef public bint is_imported, is_plain, is_continued

@cython.final
cdef class Import:
    cdef public File file
    cdef public str text
    cdef public int start, end, low, high
    cdef public Reference module
    cdef public Edge edge
    cdef public bint is_whole, is_rooted, is_reexported, fades

@cython.final
cdef class File:
    cdef public str path, text
    cdef public object edition, comment_starts, comment_ends
    cdef public Scope top
    cdef public list scopes, symbols, references, assignments, imports, bindings, mentions, errors
    cdef public dict parts, colours
    cdef public tuple module
    cdef public int header_end
    cdef public bint is_foreign

    @cython.locals(found=list, symbol=Symbol, reference=Reference)
    cpdef list named(self, str key)

    @cython.locals(found=list, symbols=list, symbol=Symbol, reference=Reference, index=int)
    cpdef list names_between(self, int first, int stop, int[::1] ends)

    @cython.locals(found=dict, symbol=Symbol, reference=Reference, is_member=bint, is_word=bint)
    cpdef list members(self, int but_at)
