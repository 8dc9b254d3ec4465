"""A small language for each feature of the notation and each method, with what every stage must make of it."""

from typing import NamedTuple

from parsemend.grammar.notation import METHODS
from tests.support import ROOT, WORDS


class Trial(NamedTuple):
    grammar: str
    tidy: str  # a correct text, as it is laid out
    untidy: str
    slip: tuple[str, str]  # to replace the first of these with the second makes one mistake
    offer: tuple[str, str]  # after this text, completion offers this word
    colours: dict[str, str]
    hook: str = ""


BLOCKS = """program = statement | program statement
statement = "let" NAME "=" value ";" | "while" value "do" program "end"
value = NAME | NUMBER | "(" value "," value ")"
"""
PLAIN = Trial(
    WORDS + BLOCKS,
    "let a = (1, b);\nwhile a do\n  let c = 2;\nend\n",
    "let a=( 1 ,b ) ;while a do let c=2 ; end",
    ("b);", "b;"),
    ("let a = 1; while a ", "do"),
    {"while": "keyword", "2": "number", "c": "variable"},
)
BRACES = 'program = {}\ns = NAME "=" NUMBER | "when" NAME block\nblock = {}\n'
BY_LINES = Trial(
    "",
    "a = 1\nwhen a {\n  b = 2\n  when b {\n    c = 3\n  }\n}\n",
    "  a=1  \nwhen  a{\nb=2\n      when b {\nc =3\n}\n   }\n",
    ("b = 2", "b 2"),
    ("a = 1\n", "when"),
    {"when": "keyword", "3": "number"},
)
OWN_LINE_END = WORDS + "token NL = /\\n/\n"


def plain(more, rules=BLOCKS, **changes):
    return PLAIN._replace(grammar=WORDS + more + rules, **changes)


def example(name):
    return (ROOT / "examples/scanning" / f"{name}.grammar").read_text("utf-8")


TRIALS = {
    **{method: plain(f"method {method}\n") for method in METHODS if method != "prefix"},
    "prefix": plain(
        "method prefix\n",
        'program = statement | program ";" statement\nstatement = value "=" value | "while" value "do" program "end"\n'
        'value = NAME | NUMBER | "(" value "," value ")"\n',
        tidy="a = (1, b);\nwhile a do\n  c = 2\nend\n",
        untidy="a=( 1 ,b ) ;while a do c=2  end",
        offer=("while a ", "do"),
    ),
    "conflicts": plain(
        "method glr\n",
        'program = statement+\nstatement = "let" NAME "=" (pair | values) ";" | "while" NAME "do" program "end"\n'
        'pair = "(" first "," NAME ")"\nvalues = "(" other "," NUMBER ")" | NUMBER\nfirst = NUMBER\nother = NUMBER\n',
    ),
    "soft": plain('soft "let" "do"\n', tidy="let let = (1, b);\nwhile do do\n  let c = 2;\nend\n")._replace(
        untidy="let let=( 1 ,b ) ;while do do let c=2 ; end"
    ),
    "soft under glr": plain('method glr\nsoft "let" "while" "do" "end"\n'),
    "contextual": plain("contextual\ntoken PATH = /[a-z=;]+/\n", BLOCKS + 'statement += "use" PATH\n'),
    "caseless": plain("caseless\n"),
    "order": plain("token WORD = /[a-z]+!?/\norder NUMBER\n", BLOCKS + "value += WORD\n"),
    "parameters": plain(
        'two<x> = "(" x "," x ")"\nmany<x> = x | many<x> x\n',
        'program = many<statement>\nstatement = "let" NAME "=" value ";" | "while" value "do" program "end"\n'
        "value = NAME | NUMBER | two<value>\n",
    ),
    "macro": plain(
        "token STRING = /'[^']*'/\nmacro NAME \"means\" STRING\n",
        BLOCKS + 'statement += NAME "means" STRING ";"\n',
        tidy="one means '1';\nlet a = (one, b);\nwhile a do\n  let c = 2;\nend\n",
        untidy="one means'1' ;let a=( one ,b ) ;while a do let c=2 ; end",
    ),
    "hook": plain(
        'hook "scan.py"\nvariant NAME TARGET\n',
        BLOCKS.replace('"let" NAME', '"let" TARGET'),
        hook="def scan(symbols):\n    for i, name in enumerate(symbols.names[:-2]):\n"
        "        if name == 'let' and symbols.names[i + 1] == 'NAME':\n            symbols.retag(i + 1, 'TARGET')\n",
        colours={"while": "keyword", "2": "number"},
    ),
    "characters": PLAIN._replace(
        grammar="method nslr\ncharacters\nword NAME NUMBER\nskip blank\nnever NAME is keywords\n"
        "never NAME before /[a-z]/\nnever NUMBER before /\\d/\n"
        + BLOCKS
        + "NAME = /[a-z]/+\nNUMBER = /\\d/+\nblank = /[ \\n]/\n"
    ),
    "modes": Trial(
        example("interpolation"),
        'a = "x  ${ f( "y ${b}" ) } #";\nc = { d, e };\n',
        'a="x  ${ f( "y ${b}" ) } #" ;c={d,e};',
        ("${b}", "${b"),
        ("a = ", "{"),
        {"c": "variable", "x  ": "string"},
    ),
    "closers, more and recursion": Trial(
        example("heredoc"),
        "a = <<END\n  x  ;\nEND;\nb = `y  ``z`; { a { b } c }\nc = d;\n",
        "a=<<END\n  x  ;\nEND ;b=`y  ``z`;   { a { b } c }\nc=d;",
        ("c = d;", "c = d"),
        ("a ", "="),
        {"`y  ``z`": "string", "{ a { b } c }": "comment"},
    ),
    "regex or division": Trial(
        example("regex"),
        "a = (b / c / d);\ne = /b  c/ / f;\n",
        "a=(b/c/d);e=/b  c/ /f;",
        ("d);", "d)"),
        ("a = b ", ";"),
        {"/b  c/": "string"},
    ),
    "own line ends, after": BY_LINES._replace(grammar=OWN_LINE_END + BRACES.format("(s? NL)*", '"{" (s? NL)* "}"')),
    "own line ends, before": BY_LINES._replace(
        grammar=OWN_LINE_END + BRACES.format("s? (NL s?)*", '"{" s? (NL s?)* "}"')
    ),
    "own line ends, leading": BY_LINES._replace(
        grammar=OWN_LINE_END + BRACES.format("NL* (s NL+)*", '"{" NL* (s NL+)* "}"')
    ),
    "lines": BY_LINES._replace(grammar=WORDS + "lines NL\n" + BRACES.format("(s NL)*", '"{" NL (s NL)* "}"')),
    "lines after some tokens": BY_LINES._replace(
        grammar=WORDS + 'lines ";" => after NAME NUMBER "}"\n' + BRACES.format('(s ";")*', '"{" (s ";")* s? "}"')
    ),
    "lines and closing words": Trial(
        WORDS + 'comment "#"\nlines NL => outside "(" ")", joined "\\\\"\nbody = (s NL)*\n'
        's = NAME "=" e | "if" e NL body ("elsif" e NL body)* else? "end"\nelse = "else" NL body\n'
        'e = NAME | NUMBER | "(" e ++ "," ")"\n',
        "if a\n  b = (1, 2)\n  # why\nelsif c\n  if d\n    e = 3\n  end\n  f = 4\nelse\n  g = \\\n 5\nend\nh = 6\n",
        "if a\nb=(1,\n2)\n  # why\nelsif c\nif d\ne=3\nend\nf=4\n    else\ng= \\\n 5\n  end\nh=6",
        ("  end\n", ""),
        ("if a\n  b = 1\n", "elsif"),
        {"elsif": "keyword", "# why": "comment"},
    ),
    "ranks, kept lines and the end of the text": Trial(
        'method glr\nordered\nlayout => breaks keep\nprogram = s*\ns = NAME "=" e (";" | _END) | "while" e "{" s* "}"\n'
        '  | "<" ~(">" | "<")*? ">"\nranked e\ne = e "*" e | e "+" e | "(" e ")" | NAME | NUMBER\n'
        "token NAME = /{LETTER}+/\ntoken NUMBER = /\\d+/\nfragment LETTER = /[a-z]/\n",
        "while a {\n  b = (1 + 2) *\n    c;\n  <d 3>\n}\ne = 4\n",
        "while  a{b=( 1+2 )*\n c;<d 3>}e=4",
        ("2)", "2"),
        ("a = 1; ", "while"),
        {"while": "keyword", "4": "number"},
    ),
    "the first match": plain("ordered\ncontextual first\n"),
    "indentation": Trial(
        WORDS + 'lines NL => outside "(" ")"\nindentation IN OUT\nprogram = s*\n'
        's = NAME "=" e NL | "if" e ":" NL IN s+ OUT ("else" ":" NL IN s+ OUT)?\n'
        'e = NAME | NUMBER | "(" e ++ "," ")"\n',
        "if a:\n  b = (1, 2)\n  if b:\n    c = 3\nelse:\n  d = 4\ne = 5\n",
        "if a :\n\tb=(1,\n2)\n\tif b:\n\t c=3\nelse:\n     d=4\ne=5",
        ("  if b", "   if b"),
        ("if a:\n  b = 1\n", "else"),
        {"else": "keyword", "4": "number"},
    ),
    "indentation alone, in context": Trial(
        WORDS + "contextual\nindentation IN OUT\ntoken PATH = /[a-z\\/]+/\nprogram = item*\n"
        'item = "dir" NAME (IN item+ OUT)? | "file" PATH ";"\n',
        "dir a\n  file b/c;\n  dir d\n    file e;\nfile f;\n",
        "dir  a\n file  b/c ;\n dir d\n  file e;\nfile f;",
        ("b/c;", "b/c"),
        ("dir a\n  ", "file"),
        {"dir": "keyword"},
    ),
}
