"""Answers with Google's CEL, `pip install cel-expr-python`. Each line is `[expression, variables]` in JSON."""

import json
import sys

from cel_expr_python import cel
from cel_expr_python.ext import ext_bindings, ext_optional, ext_strings

T = cel.Type
ENV = cel.NewEnv(
    variables={"x": T.DYN, "y": T.DYN, "n": T.INT, "s": T.STRING, "ns": T.List(T.INT), "m": T.Map(T.STRING, T.INT)},
    extensions=[ext_bindings.ExtBindings(), ext_optional.ExtOptional(), ext_strings.ExtStrings()],
)


def answer(expression, variables):
    try:
        result = ENV.compile(expression).eval(data=variables)
    except RuntimeError:
        return "refused"
    return "error" if result.type() == T.ERROR else json.dumps(result.plain_value(), sort_keys=True, separators=",:")


for line in sys.stdin:
    print(answer(*json.loads(line)))
