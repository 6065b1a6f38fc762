"""Reads texts as JSON, one a line, and answers each with what `ast.parse` makes of it.

That is `accepted`, the line of its syntax error, or `undecided`.
"""

import ast
import json
import sys
import warnings

warnings.simplefilter("ignore")
for request in sys.stdin.buffer:
    source = json.loads(request).encode()
    try:
        ast.parse(source)
        answer = "accepted"
    except SyntaxError as error:
        answer = error.lineno or "undecided"
    except (MemoryError, RecursionError, ValueError):
        answer = "undecided"
    print(answer, flush=True)
