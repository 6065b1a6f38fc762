"""Reads texts as JSON, one a line, and answers each with what `ast.parse` makes of it.

That is null if it refuses the text, and otherwise the kind, start and end of each operation.
"""

import ast
import itertools
import json
import sys
import warnings

KINDS = {
    ast.Attribute: "Attribute",
    ast.Await: "Await",
    ast.BinOp: "Binary",
    ast.Call: "Call",
    ast.Compare: "Comparison",
    ast.IfExp: "Conditional",
    ast.Lambda: "Lambda",
    ast.NamedExpr: "NamedExpression",
    ast.Slice: "Slice",
    ast.Starred: "Starred",
    ast.Subscript: "Subscript",
    ast.Tuple: "Tuple",
    ast.UnaryOp: "Unary",
}


def operations(source):
    pending = [ast.parse(source)]
    lines = [0, *itertools.accumulate(map(len, source.splitlines(keepends=True)))]
    while pending:
        node = pending.pop()
        kind = type(node.op).__name__ if isinstance(node, ast.BoolOp) else KINDS.get(type(node))
        if kind:
            start = lines[node.lineno - 1] + node.col_offset
            yield kind, start, lines[node.end_lineno - 1] + node.end_col_offset
        if not isinstance(node, ast.JoinedStr):
            pending.extend(ast.iter_child_nodes(node))


assert sys.version_info[:2] == (3, 11), f"this is Python {sys.version}, not 3.11"
warnings.simplefilter("ignore")
for line in sys.stdin.buffer.readlines():
    try:
        print(json.dumps(list(operations(json.loads(line).encode()))))
    except (SyntaxError, ValueError):
        print("null")
