"""The judge of LuaJIT, which is `luajit -b`."""

import json
import subprocess
import sys

NOT_SYNTAX = (b"no loop to break", b"undefined label", b"outside a vararg function", b"jumps into the scope", b"duplicate label")

for line in sys.stdin.buffer:
    _, text = json.loads(line)
    run = subprocess.run(["luajit", "-b", "-", "-"], input=text.encode(), capture_output=True)
    if run.returncode == 0:
        answer = []
    else:
        answer = None if any(part in run.stderr for part in NOT_SYNTAX) else False
    print(json.dumps(answer), flush=True)
