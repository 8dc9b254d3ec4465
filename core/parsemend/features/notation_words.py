"""What each word of the grammar notation means, in a line. docs/notation.md has the whole of it."""

from __future__ import annotations


def _table(text: str) -> dict[str, tuple[str, str]]:
    """From lines of a form, two blanks and a meaning: by its first word, each form with its meaning."""
    rows = (line.split("  ", 1) for line in text.strip().splitlines())
    return {word: (form, meaning.strip()) for form, meaning in rows for word in form.split()[0].split("|")}


STATEMENTS = _table("""
language NAME  The language's name. Without this line the grammar is not found by itself.
files "*.calc" "!other.calc"  The language's files; by default *.NAME.
extends NAME  Starts from another grammar. = replaces a rule or a token of that one, and += adds to it.
defers editors|folders  The language has tools of its own, and is served only if asked for.
method NAME  The parsing method; by default lalr.
start RULE  The rule for a whole text; by default the first. With RULE? a text may be empty.
actions "actions.py"  Python that gives each rule a meaning, and can report problems.
hook "scan.py"  Python that runs between the scanner and the parser.
token NAME = /pattern/  A token with one or more spellings.
fragment NAME = /pattern/  A piece that patterns use as {NAME}.
comment "#"  A comment to the end of the line; with a second string, a block comment.
skip /pattern/  What stands between tokens, instead of all blanks and line ends.
caseless  Strings match in any letter case, and names are compared so.
soft "word"…  Keywords that are names wherever the parser cannot take the keyword.
order TOKEN…  Of two equally long matches, the token that is listed earlier wins.
ordered  Of two equally long matches, the pattern that is written earlier wins.
contextual  The longest token that the parser can take wins.
macro NAME "WORD" STRING  These three tokens define a text macro.
mode NAME  Declares a mode of the scanner.
more "text"  The match begins the next token, which is thus made of several matches.
lines NEWLINE  Each line that has a token ends with this one.
indentation INDENT OUTDENT  The tokens for a deeper line, and for each level that a line closes.
left TOKEN…  One level of precedence that groups to the left. A later line binds more tightly.
right TOKEN…  One level of precedence that groups to the right. A later line binds more tightly.
nonassoc TOKEN…  One level of precedence whose operators cannot be chained.
precedence TOKEN…  One level of precedence with no grouping.
ranked RULE…  In these rules an earlier alternative binds more tightly.
prefer shift on TOKEN…  Settles a conflict by reading on; or with `reduce RULE`, by ending that rule.
group OPENER… CLOSER check TOKEN…  A bracketed group for the symbol-pair filter.
characters  There is no scanner: the rules are read letter by letter.
word RULE…  Without a scanner, these rules act as words.
never RULE is|before …  An exclusion, or a restriction on what may follow a rule.
variant TOKEN NAME…  Tokens that are spelt as the first, and that the hook tells apart.
inserts NAME…  Tokens with no text, which the hook puts in.
repair … => …  A mistake that people make, and its fix.
layout TARGET… => ACTION, …  How a rule, a token or a field is formatted.
names TARGET… => ACTION, …  Which words define names and which use them.
""")

METHODS = _table("""
lalr  Takes most languages, and builds and runs fastest.
glr  For a grammar with conflicts: it follows all the readings at once.
lr1  For a conflict between two reductions that one token of context would settle.
slr  Qureshi's method. It takes fewer grammars than lalr.
nslr  Deterministic with unbounded look-ahead; also for a grammar with no scanner.
precedence  McKeeman's symbol-pair functions.
prefix  For a language that is all operators and brackets.
""")

CLAUSES = _table("""
nested  The comment or the token can hold another of its kind.
in MODE…  The pattern is read in these modes.
push MODE  A match puts this mode on the scanner's stack.
pop  A match goes back to the mode before.
switch MODE  A match puts this mode in place of the present one.
outside "(" ")"…  No line ends between these pairs of brackets.
joined "\\\\"  No line ends after this mark.
after TOKEN…  A line ends only after these tokens.
shift  Read on, where the parser could also end a phrase.
reduce RULE  End this rule.
""")

REPAIRS = _table("""
skip  Drop the second token of the pair; with `current`, the first.
insert TOKEN…  Put tokens between the two of the pair.
replace current|next TOKEN  Replace the first or the second token of the pair.
write "text"  Rewrite the matched text, at or shortly before an error.
dialect "name"  A text with this near an error is in that other dialect.
say "message"  The error's message.
ask  The fix may change the meaning, so it is never applied unasked.
""")

LAYOUTS = _table("""
tight  No blank beside it. `before` or `after` may follow.
spaced  A blank beside it. `before` or `after` may follow.
indent  It starts a line, one level deeper.
flush  It starts a line, at the margin of its construct.
inline  No line break beside it.
break  A line ends beside it.
hang N  A line that begins here is so many levels deeper than its construct.
wrap before|after  A chain that is too long breaks on this side.
column  It lines up with the same part of the neighbouring lines.
skipped "MARK"  Two of these on one line have this between them, though the scanner skips it.
apart N  At least so many blank lines between two of these.
lines  A list has a line for each item.
group  A list is on one line, or has a line for each item.
fill  A list has as many items on each line as fit.
align  A list has a line for each item, under the first.
keep  A list stays broken if its author broke the line after the opener.
rows  A list of several lists has a line for each.
enclosed  A part that does not fit goes on lines of its own.
""")

LAYOUT_SETTINGS = _table("""
width N  The columns to fit; 100 by default.
indent N  The blanks for each level; 2 by default.
tabs  A tab for each level.
spaces  Blanks for each level.
blanks N  The most blank lines that are kept, or `all`.
comments N|keep|column|block  Where comments stand.
breaks keep|derive  Whether the author's lines stay.
habits follow|ignore  Whether a gap that the rules leave open follows the text.
""")

NAMES = _table("""
scope KIND…  It is a scope; with kinds, only for those.
defines KIND  It defines a name.
lists KIND  It is in the outline, but defines nothing.
uses KIND…  It uses a name; with kinds, only one of those.
through KIND…  Its qualifiers are of these kinds.
rooted  It is looked for in the outermost scope, or a path first in the roots.
mentions  It may or may not stand for a definition.
onward  It is defined only from here on; a scope reaches to the end of its rule.
after RULE  It is defined only from the end of that enclosing rule.
within FIELD…  It is defined only in those fields beside it.
outside  It is defined in the next scope out, as a routine's own name is.
anew  It is a new name, even if the scope has one like it.
unique  It may not be defined again.
fades  It is faded while nothing uses it.
global  It defines a name for the whole file if nothing else does.
documents  It is the string that documents the definition round it.
members KIND…  It is a scope whose names are also reached from outside.
qualified  Its members are reached only from outside.
open  Its names are also those of the next scope out.
structural  It is the same type as any other with the same names.
type FIELD…  The definition has the members of that field.
member KIND… of FIELD  It is a member of what stands before it, or of that field.
inherits  It is a base of the definition round it.
enters  Its members are visible in the rest of its rule.
opens  Its members are visible in the rest of the scope.
self  It stands for the enclosing members.
opaque  Any name in it may be a member of something.
imports file|module  It is the path or the module that is imported.
selects  It is a name that an import picks.
alias  It is the local name for what is imported.
reexported  Whoever imports this file gets the imported names too.
exported  Other files see this definition, and none that is not so marked.
private  Other files do not see this definition.
along  It is imported along with the definition round it.
package  It names the package of the file or of its rule's members.
module  It is the name by which the file is imported.
implements  The module's definitions are those that another file declares.
colour CLASS  It has this colour, such as keyword, string, type or function.
""")

NAMES_SETTINGS = _table("""
shared  All the files of the language share one scope.
import "use {path};"…  How an import is written, with {path}, {module} and {name}.
warn  Always warn of undefined names.
known "name"… as KIND  Names that are defined everywhere.
reserved "name"…  Names that are defined everywhere, and that nothing may be renamed from or to.
kind NAME… as KIND  Kinds of the language's own, and what an editor shows them as.
together KIND…  These kinds share their names.
separator "::"…  What parts a qualified name.
unspaced  Blanks in a name do not count.
cycles  Files may import each other in a circle.
provided "std/*"…  Imports that need not be found.
library  A module that is not found is only a note, until the project has a parsemend.toml.
fixed "file"…  Files in which nothing may be renamed.
""")

MARKS = _table("""
=  Defines a rule, a token or a fragment.
+=  Adds alternatives to a rule, or spellings to a token.
=>  What is said of the targets or the pattern before it.
?  The item before it is optional.
*  Any number of the item before it.
+  One or more of the item before it.
** SEPARATOR  Any number of the item before it, with a separator between them.
++ SEPARATOR  One or more of the item before it, with a separator between them.
... CLOSER  The token runs from the pattern before it to this one.
@ TOKEN  The alternative has the precedence of that token.
~ TOKEN  Any token but these.
""")
