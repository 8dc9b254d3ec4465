"""Every size limit, in one place. docs/limits.md lists them for users."""

FILE_CHARACTERS = 64_000_000
PARSER_DEPTH = 100_000
READINGS = 256  # that `method glr` follows at once
MODE_DEPTH = 1_000
INDENTATION = 1_000  # columns, where they are syntax
PROBLEMS = 100
MACRO_NESTING = 64
MACRO_SYMBOLS = 2_000_000
PATTERN_STEPS = 100_000  # of closers, look-arounds and `write` lines on one text
PATTERN_STEPS_A_CHARACTER = 20
PYTHON_SECONDS = 10  # for a hook or the actions on one text
PYTHON_CHARACTERS_A_SECOND = 10_000
PROJECT_FILES = 20_000  # of one language
PROJECT_ENTRIES = 200_000  # files of any kind, that are looked through for those
SCOPE_DEPTH = 1_000  # that a name is looked for in
NAME_LINKS = 100  # types, bases and imports, each leading to the next
RUN_DEPTH = 400_000  # calls of Python functions, while a program runs

GRAMMAR_NESTING = 64
PATTERN_NESTING = 112
FRAGMENT_NESTING = 32
LAZY_FRAGMENT_NESTING = 3  # each level of a non-greedy one multiplies the scanner's states
INSTANCES = 10_000  # uses of rules with parameters, after those within them are written out
KINDS_OF_NAME = 48  # beside the usual ones
EXTENDS_DEPTH = 32
PATTERN_CHARACTERS = 100_000
PATTERN_STATES = 200_000
SCANNER_STATES = 20_000
PARSER_STATES = 32_000  # with PRODUCTIONS, what a 16-bit table entry can name
PRODUCTIONS = 32_000
SYMBOLS = 12_000
