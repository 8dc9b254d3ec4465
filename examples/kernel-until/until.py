"""The one action that the new construct needs. Like the other loops, it has the list of its body's values."""

from parsemend import Actions, Node, Parts
from parsemend_grammars.kernel.scopes import Code, Scope, fetched


class UntilActions(Actions):
    def on_repeat(self, node: Node, parts: Parts) -> Code:
        body, condition = parts["body"], parts["condition"]

        def run(scope: Scope) -> list[object]:
            results = [fetched(body(scope))]
            while fetched(condition(scope)) == 0:
                results.append(fetched(body(scope)))
            return results

        return run
