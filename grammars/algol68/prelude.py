"""The operators of the standard prelude and of Algol 68 Genie's, with their priorities."""

_BY_PRIORITY = {
    1: "+:= -:= *:= /:= %:= %*:= +=: ×:= ÷:= ÷×:= ÷*:= PLUSAB MINUSAB TIMESAB DIVAB OVERAB MODAB PLUSTO",
    2: "OR ∨",
    3: "AND & ∧ XOR DYAD",
    4: "= /= ~= ^= ≠ EQ NE",
    5: "< <= > >= ≤ ≥ LT LE GT GE",
    6: "+ -",
    7: "* / % %* × ÷ ÷× ÷* □ OVER MOD ELEM SET CLEAR",
    8: "** ^ ↑ ↓ ⌊ ⌈ UP DOWN SHL SHR ROL ROR LWB UPB ELEMS",
    9: "+* +× ⊥ I",
}
PRIORITIES = {operator: priority for priority, operators in _BY_PRIORITY.items() for operator in operators.split()}

_MONADIC = "ABS ARG BIN CONJ CV DET ENTIER FIX FRAC IM INV LENG LEVEL MEAN NORM NOT ODD PINV RE REPR ROUND RV SHORTEN"
OPERATORS = {*PRIORITIES, *_MONADIC.split(), "SIGN", "SORT", "T", "TRACE", "TRNSP", "TRUNC", "CEIL", "FLOOR", "NINT"}
