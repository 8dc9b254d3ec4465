cimport cython

cdef int ORDER, RIGHT, LEFT, WORDS
cdef double CAUTION, SAMPLE_WEIGHT, WORD_TRUST, WORD_WEIGHT
cdef int GAPS, SPAN

cdef inline int gap_of(int before, int lead) noexcept

@cython.locals(value=int, position=int)
cpdef int word_of(str text, int start, int end) except -1

@cython.final
cdef class Source:
    cdef str text
    cdef int[::1] kinds, starts, ends, leads, plain, wordy

@cython.final
cdef class Stretch:
    cdef int[::1] kinds, leads, words
    cdef readonly int size

    cpdef void add(self, int kind, int lead, int word) except *

    @cython.locals(index=int, kind=int, word=int)
    cpdef void extend(self, Source source, int first, int stop) except *

    cdef int gap(self, int index) except -1

@cython.final
cdef class Counts:
    cdef int[::1] slots, parents, symbols, counts, totals, distinct
    cdef readonly int size

    @cython.locals(twin=Counts)
    cpdef Counts copy(self)

    @cython.locals(mask=int, mixed=cython.longlong, slot=int)
    cdef inline int slot(self, int node, int symbol) except -1

    cdef inline int child(self, int node, int symbol) except -1

    @cython.locals(node=int)
    cdef void grow(self) except *

    @cython.locals(slot=int, child=int, old=int)
    cdef inline int count(self, int node, int symbol, int change) except -1

    @cython.locals(stretch=Stretch, path='int[::1]', depth=int, place=int, index=int, symbol=int, order=int)
    cpdef void learn(self, Source source, int first, int stop, int change) except *

    @cython.locals(nodes='int[::1]', row=int, back=int, symbol=int, parent=int, node=int)
    cpdef void add_rows(self, list rows, list symbols) except *

    @cython.locals(root=int)
    cdef void pair(self, int side, int kind, int word, int neighbour, int change) except *

    @cython.locals(root=int, own=int, general=int, usual=double, trust=double)
    cdef double affinity(self, int side, int kind, int word, int neighbour) except? -1

@cython.final
cdef class Model:
    cdef readonly Counts own
    cdef Counts samples
    cdef double[::1] guesses, gap_guesses
    cdef int[::1] own_path, sample_path
    cdef Stretch scratch

    @cython.locals(
        own_last=int, sample_last=int, order=int, own=int, sample=int, total=double, spare=double, seen=double,
    )
    cdef double predict(self, int symbol, int depth, double share) except -1

    @cython.locals(total=double, index=int, kind=int, gap=int, share=double, before=int)
    cpdef double cost(self, Stretch stretch, int first) except? -1

    @cython.locals(stretch=Stretch, context=int, index=int, kind=int)
    cpdef double cost_of_change(self, Source source, int first, list added, list leads, Source after, int stop) except? -1
