"""The global names that a cell sets, needs from other cells, and changes in place."""

import ast

CHANGING = {
    *("add", "append", "clear", "discard", "extend", "fill", "insert", "pop"),
    *("popitem", "remove", "reverse", "setdefault", "shuffle", "sort", "update"),
}
# What these return is used up as it is read.
STREAMS = {"default_rng", "enumerate", "filter", "iter", "map", "pairwise", "zip"}


def root(node):
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return getattr(node, "id", None)


def is_stream(node):
    called = getattr(node, "func", None)
    name = getattr(called, "attr", getattr(called, "id", None))
    return isinstance(node, ast.GeneratorExp) or name in STREAMS


class Names(ast.NodeVisitor):
    """Visits a block in the order in which it runs."""

    def __init__(self, nodes, given=None):
        self.is_cell = given is None
        self.sets, self.needs = set(given or ()), set()
        self.changes, self.streams = set(), set()
        self.visit_all(*nodes)

    def visit_all(self, *nodes):
        for node in filter(None, nodes):
            self.visit(node)

    def absorb(self, inner, later=False):
        """A function reads its globals later, when another cell may have set them."""
        own = set() if later and self.is_cell else self.sets
        self.needs |= inner.needs - own
        self.changes |= inner.changes - own

    def change(self, node):
        self.changes |= {root(node)} - self.sets - {None}

    def visit_Name(self, node):
        if isinstance(node.ctx, ast.Store):
            self.sets.add(node.id)
        else:
            self.needs |= {node.id} - self.sets

    def visit_Subscript(self, node):
        if not isinstance(node.ctx, ast.Load):
            self.change(node)
        self.generic_visit(node)

    def visit_Attribute(self, node):
        if node.attr in CHANGING or not isinstance(node.ctx, ast.Load):
            self.change(node)
        self.generic_visit(node)

    def visit_alias(self, node):
        self.sets.add(node.asname or node.name)

    def visit_Assign(self, node):
        self.visit_all(node.value, *node.targets)
        if is_stream(node.value):
            self.streams |= {t.id for t in node.targets if isinstance(t, ast.Name)}

    def visit_AugAssign(self, node):
        self.change(node.target)
        self.visit_all(node.value, node.target)

    def visit_For(self, node):
        self.visit_all(node.iter, node.target, *node.body, *node.orelse)

    def visit_FunctionDef(self, node):
        self.visit_all(*node.decorator_list, *node.args.defaults)
        self.sets.add(node.name)
        self.absorb(Names(node.body, arguments(node)), later=True)

    def visit_Lambda(self, node):
        self.visit_all(*node.args.defaults)
        self.absorb(Names([node.body], arguments(node)), later=True)

    def visit_ListComp(self, node):
        clauses = [p for c in node.generators for p in (c.iter, c.target, *c.ifs)]
        results = [getattr(node, part, None) for part in ("elt", "key", "value")]
        self.absorb(Names([*clauses, *results], []))

    visit_DictComp = visit_GeneratorExp = visit_SetComp = visit_ListComp


def arguments(function):
    return [node.arg for node in ast.walk(function.args) if isinstance(node, ast.arg)]
