"""The judge of Python, which is `ast.parse`."""

import ast
import itertools
import json
import sys
import warnings
from collections.abc import Iterator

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


def operations(text: str) -> Iterator[tuple[str, int, int]]:
    # As text, it is read whatever encoding it declares.
    bare = text.removeprefix("\ufeff")
    pending = [ast.parse(bare)]
    lengths = map(len, bare.encode().splitlines(keepends=True))
    lines = list(itertools.accumulate(lengths, initial=len(text.encode()) - len(bare.encode())))
    while pending:
        node = pending.pop()
        kind = type(node.op).__name__ if isinstance(node, ast.BoolOp) else KINDS.get(type(node))
        if kind:
            start = lines[node.lineno - 1] + node.col_offset
            yield kind, start, lines[node.end_lineno - 1] + node.end_col_offset
        if not isinstance(node, ast.JoinedStr | ast.TemplateStr):
            pending.extend(ast.iter_child_nodes(node))


assert sys.version_info[:2] == (3, 14), f"this is Python {sys.version}, not 3.14"
warnings.simplefilter("ignore")
for line in sys.stdin.buffer:
    _, text = json.loads(line)
    try:
        answer = list(operations(text))
    except (SyntaxError, ValueError):
        answer = False
    except (MemoryError, RecursionError):
        answer = None
    print(json.dumps(answer), flush=True)
