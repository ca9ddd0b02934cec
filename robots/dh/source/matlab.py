"""MATLAB source as Python's syntax tree, so that one reader serves both. `L(2)` is given as a call."""

import ast

from robots.dh.source.matlab_tokens import Token, tokens_of
from robots.dh.source.syntax import MatlabRow, Rows, at, undecided, unread

_ENDS = ("end", "endif", "endfor", "endwhile", "endfunction", "endswitch")
_BRANCHES = ("else", "elseif", "case", "otherwise", "catch")
_COMPARISONS = ("==", "~=", "!=", "<", ">", "<=", ">=", "&", "&&", "|", "||")
_SUMS = {"+": ast.Add(), "-": ast.Sub()}
_PRODUCTS = {"*": ast.Mult(), ".*": ast.Mult(), "/": ast.Div(), "./": ast.Div(), "\\": ast.Mod()}
_SIGNS = {"-": ast.USub(), "+": ast.UAdd(), "~": ast.Not(), "!": ast.Not()}
_COMMANDS = ("clear", "clearvars", "close", "syms", "format", "hold", "grid", "axis", "load", "run", "global", "import")
_END_OF_TEXT = Token("mark", "", 0)


def parse_matlab(source: str) -> list[ast.stmt]:
    parser = _MatlabParser(source)
    body = parser.block()
    while parser.ahead is not _END_OF_TEXT:  # The end of a block that began before the fragment.
        stray = parser.take()
        rest = parser.block()
        body += [undecided(stray.line, rest)] if stray.text in _BRANCHES else rest
    return body


class _MatlabParser:
    def __init__(self, source: str) -> None:
        self._tokens, self._position = tokens_of(source), 0
        self._lines = source.split("\n")

    @property
    def ahead(self) -> Token:
        return self._tokens[self._position] if self._position < len(self._tokens) else _END_OF_TEXT

    def take(self) -> Token:
        token = self.ahead
        self._position += 1
        return token

    def _takes(self, *texts: str) -> bool:
        is_there = self.ahead.text in texts
        self._position += is_there
        return is_there

    def _rest(self, *stops: str) -> list[Token]:
        tokens = []
        while self.ahead.text not in ("", "\n", *stops):
            tokens.append(self.take())
        return tokens

    def block(self) -> list[ast.stmt]:
        body: list[ast.stmt] = []
        while self.ahead.text not in ("", *_ENDS, *_BRANCHES):
            if self._takes("\n", ";", ","):
                continue
            start, line = self._position, self.ahead.line
            try:
                body.append(at(line, self._statement()))
            except SyntaxError:
                self._position = start
                self._rest()
                body.append(unread(line, " ".join(self._lines[line - 1 : self.ahead.line])))
        return body

    def _body(self) -> list[ast.stmt]:
        body = self.block()
        while self.ahead.text in _BRANCHES:
            branch = self.take()
            body.append(undecided(branch.line, self.block()))
        self._takes(*_ENDS)
        return body

    def _statement(self) -> ast.stmt:
        line = self.ahead.line
        if self._takes("for", "parfor"):
            self._takes("(")
            target = self._postfix()
            if not self._takes("="):
                raise SyntaxError
            values = self._expression()
            self._takes(")")
            return ast.For(target, values, self._body(), [])
        if self._takes("while"):
            return ast.While(self._expression(), self._body(), [])
        if self._takes("if", "switch"):
            self._expression()
            return undecided(line, self._body())
        if self._takes("try"):
            return ast.With([], self._body())
        if self._takes("function"):
            return self._function()
        if self._takes("break", "continue"):
            return ast.Break()
        if self._takes("return"):
            return ast.Return(None)
        if self.ahead.text in _COMMANDS and self._tokens[self._position + 1].text not in ("=", "(", "."):
            command = ast.Name(self.take().text)
            return ast.Expr(ast.Call(command, [ast.Constant(word.text) for word in self._rest(";", ",")], []))
        target = self._expression()
        statement = ast.Assign([target], self._expression()) if self._takes("=") else ast.Expr(target)
        if not self._takes("\n", ";", ","):
            raise SyntaxError
        return statement

    def _function(self) -> ast.stmt:
        header = self._rest()
        texts = [token.text for token in header]
        header = header[texts.index("=") + 1 :] if "=" in texts else header
        names = [token.text for token in header if token.kind == "name"]
        if not names:
            raise SyntaxError
        parameters = ast.arguments([], [ast.arg(name) for name in names[1:]], None, [], [], None, [])
        return ast.FunctionDef(names[0], parameters, self._body(), [])

    # Expressions, from the loosest operators to the tightest.

    def _expression(self) -> ast.expr:
        left = self._range()
        while self._takes(*_COMPARISONS):
            left = ast.BoolOp(ast.And(), [left, self._range()])
        return left

    def _range(self) -> ast.expr:
        parts = [self._sum()]
        while self._takes(":"):
            parts.append(self._sum())
        return ast.Call(ast.Name("colon"), parts, []) if parts[1:] else parts[0]

    def _sum(self) -> ast.expr:
        left = self._product()
        while operator := _SUMS.get(self.ahead.text):
            self.take()
            left = ast.BinOp(left, operator, self._product())
        return left

    def _product(self) -> ast.expr:
        left = self._signed()
        while operator := _PRODUCTS.get(self.ahead.text):
            self.take()
            left = ast.BinOp(left, operator, self._signed())
        return left

    def _signed(self, is_exponent: bool = False) -> ast.expr:
        if sign := _SIGNS.get(self.ahead.text):
            self.take()
            return ast.UnaryOp(sign, self._signed(is_exponent))
        base = self._postfix()
        while not is_exponent and self._takes("^", ".^"):
            base = ast.BinOp(base, ast.Pow(), self._signed(is_exponent=True))
        return base

    def _postfix(self) -> ast.expr:
        line, value = self.ahead.line, self._atom()
        while True:
            if self._takes("'", ".'"):
                value = ast.Attribute(value, "T")
            elif self.ahead.text in ("(", "{"):
                value = at(line, self._call(value, ")" if self.take().text == "(" else "}"))
            elif self._takes("."):
                if self.ahead.kind != "name":
                    raise SyntaxError
                value = ast.Attribute(value, self.take().text)
            else:
                return value

    def _call(self, function: ast.expr, closer: str) -> ast.Call:
        call = ast.Call(function, [], [])
        while not self._takes(closer):
            argument = ast.Slice() if self._takes(":") else self._expression()
            if isinstance(argument, ast.Name) and self._takes("="):
                call.keywords.append(ast.keyword(argument.id, self._expression()))
            else:
                call.args.append(argument)
            if not self._takes(",") and self.ahead.text != closer:
                raise SyntaxError
        return call

    def _atom(self) -> ast.expr:
        token = self.take()
        if token.kind == "number":
            return ast.Constant(float(token.text))
        if token.kind == "string":
            return ast.Constant(token.text[1:-1])
        if token.kind == "name":
            return ast.Name(token.text)
        if token.text in ("[", "{"):
            return self._matrix("]" if token.text == "[" else "}")
        if token.text == "@":
            function = self._atom() if self.ahead.kind == "name" else self._call(ast.Name(self.take().text), ")")
            body = function if isinstance(function, ast.Name) else self._expression()
            return ast.Lambda(ast.arguments([], [], None, [], [], None, []), body)
        if token.text == "(":
            inner = self._expression()
            if self._takes(")"):
                return inner
        raise SyntaxError

    def _matrix(self, closer: str) -> ast.expr:
        rows = [MatlabRow([])]
        while not self._takes(closer):
            if self._takes(";"):
                rows.append(MatlabRow([]))
            elif not self._takes(","):
                is_skipped_output = self.ahead.text == "~" and self._tokens[self._position + 1].text in (",", "]")
                rows[-1].elts.append(ast.Name(self.take().text) if is_skipped_output else self._expression())
                if self.ahead.text not in (",", ";", closer):
                    raise SyntaxError
        filled: list[ast.expr] = [row for row in rows if row.elts]
        return filled[0] if len(filled) == 1 else Rows(filled)
