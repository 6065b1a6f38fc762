"""The judge of TOML, which is `tomllib`. It reads version 1.0."""

import json
import sys
import tomllib

# It also checks that no key is defined twice, and that a day exists.
NOT_SYNTAX = ("Cannot ", "Duplicate ", "Invalid date")

for line in sys.stdin.buffer:
    _, text = json.loads(line)
    try:
        tomllib.loads(text)
        answer = []
    except tomllib.TOMLDecodeError as error:
        answer = None if str(error).startswith(NOT_SYNTAX) else False
    print(json.dumps(answer), flush=True)
