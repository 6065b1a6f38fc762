"""Counts the words of a text, and prints the most common."""

import re
import sys
from collections import Counter


def words(text: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[\w']+", text) if not word.isdigit()]


def report(text, /, *, limit=10):
    counts = Counter(words(text))
    total = sum(counts.values())
    for word, count in counts.most_common(limit):
        print(f"{count / total:6.1%}  {word}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case []:
            report(sys.stdin.read())
        case [path]:
            with open(path, encoding="utf-8") as file:
                report(file.read())
        case _:
            sys.exit("usage: words.py [FILE]")
