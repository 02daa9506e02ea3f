"""clingo grounds a program over N-Triples: PROGRAM OUTPUT INPUT...; `-` writes no output.

The program has t(S, P, O) for a triple, and names its terms in lines `%term NUMBER TERM`.
"""

import sys
from pathlib import Path

import clingo

program, output, *inputs = sys.argv[1:]
text = Path(program).read_text(encoding="utf-8")
named = (line.split(" ", 2) for line in text.splitlines() if line.startswith("%term "))
numbers = {term: int(number) for _, number, term in named}
facts = []
for name in inputs:
    with Path(name).open(encoding="utf-8") as file:
        for line in file:
            s, p, o = (numbers.setdefault(term, len(numbers)) for term in line[:-3].split(" ", 2))
            facts.append(f"t({s},{p},{o}).")

control = clingo.Control()
control.add("base", [], "\n".join([text, *facts]))
control.ground([("base", [])])

if output != "-":
    terms = list(numbers)
    with Path(output).open("w", encoding="utf-8") as file:
        for atom in control.symbolic_atoms.by_signature("t", 3):
            file.write(" ".join(terms[each.number] for each in atom.symbol.arguments) + " .\n")
