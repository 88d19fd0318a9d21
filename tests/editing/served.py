"""The parser that the tests serve. Its code misbehaves on request."""

import os
import sys
import time

from indentation import forward, seq
from layouts import Lexer, aligned, block, clause, one_line

print("loading")


def act(text):
    match text:
        case "print":
            print("noise")
            os.write(1, b"more noise")
        case "read":
            input()
        case "exit":
            sys.exit(3)
        case "slow":
            time.sleep(0.2)
    return text


lex = Lexer(line_comment="#", block_comment=("/*", "*/"), reserved="if else say")
statement = forward("statement")
body = lex.symbol(":") >> block(statement, new_line=True)
branch = seq(lex.keyword("if"), lex.identifier(), body, clause(lex.keyword("else") >> body).optional())
statement.become(one_line(branch | lex.keyword("say") >> (lex.string().map(act) | lex.integer()).at_least(1)))
program = lex.document(aligned(statement))
