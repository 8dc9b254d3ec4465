"""Seeded makers of grammars."""

from tests.support import WORDS

TOKENS = ["NAME", "NUMBER", "TEXT", *(f'"{text}"' for text in ("if", "then", "or", "end", "let", *",;:=+-*.<!|"))]
BRACKETS = [('"("', '")"'), ('"["', '"]"'), ('"{"', '"}"'), ('"begin"', '"end"')]
SETTINGS = {
    "plain": ("", []),
    "soft": ('soft "if" "or" "let"\n', []),
    "contextual": ("contextual\ntoken PATH = /[a-z.]+/\n", ["PATH"]),
    "own line ends": ("token NL = /\\n/\n", ["NL"] * 4),
    "lines": ("lines NL\n", ["NL"] * 3),
    "indentation": ("lines NL\nindentation IN OUT\nblock<x> = NL IN (x NL)+ OUT\n", ["block<a>", "block<b>"]),
}


def grammar(random, setting):
    head, extras = SETTINGS[setting]
    rules = "abcd"[: random.randint(2, 4)]

    def item(depth):
        shape = random.random() if depth < 2 else 0
        if shape < 0.65:
            return random.choice(random.choice([TOKENS + extras, TOKENS + extras, rules]))
        if shape < 0.75:
            opener, closer = random.choice(BRACKETS)
            return f"{opener} {sequence(depth + 1)} {closer}"
        repeat = random.choice(["?", "*", "+", ' ** ","', ' ++ ";"', ""])
        return f"({choice(depth + 1)}){repeat}"

    def sequence(depth):
        return " ".join(item(depth) for _ in range(random.choice([0, 1, 1, 1, 2, 2, 2, 3, 3, 4]))) or "()"

    def choice(depth):
        return " | ".join(sequence(depth) for _ in range(random.randint(1, 3 - (depth > 0))))

    start = 's = ("let" a NL?)*\n' if "lines NL" in head else ""
    method = random.choice(["glr", "glr", "lalr", "lr1"])
    text = f'method {method}\n{WORDS}token TEXT = /"[^"\\n]*"/\ncomment "#"\n{head}{start}'
    return text + "".join(f"{rule} = {choice(0)}\n" for rule in rules)
