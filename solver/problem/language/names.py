"""Settles what names side by side mean: a product, an index or a function's argument."""

import re

from solver.problem.errors import TextError, did_you_mean, shortened
from solver.problem.language.lexicon import Lexicon, is_subscript, loop_names, numbered
from solver.problem.language.statements import Piece
from solver.problem.language.tokens import CLOSERS, OPENERS, OPERAND_ENDS, Token, at, closing
from solver.problem.language.vocabulary import FOLDS, FUNCTION_NAMES, INFINITY, function_called

_OPERAND_STARTS = OPENERS | {"NAME", "FUNC", "NUMBER", "NUMBERS", "LBAR"}
_LONGEST_SPLIT = 40


class Resolver:
    """Gives tokens for the grammar: FUNC for functions, INDEX for indices, an empty MUL between factors."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._loops: set[str] = set()
        self._settled: set[str] = set()  # names that stand for themselves wherever there is no loop
        self.guessed: dict[str, list[str]] = {}  # names split into factors that nobody declared

    def resolve(self, piece: Piece) -> list[Token]:
        self._loops = loop_names(piece.body)
        self._check_ending(piece)
        words = self._words(piece.body)
        return _with_products(self._with_calls(words))

    def _check_ending(self, piece: Piece) -> None:
        lexicon, last = self._lexicon, piece.body[-1]
        if piece.remark and all(self._is_known(word.value) for word in piece.remark):
            advice = "put * before it if it is a factor, or # if it is a comment"
            raise TextError(f"this bracket has two readings; {advice}", piece.remark[0], piece.remark[-1])
        word = last.value
        only_last = 0 < lexicon.used[word] == lexicon.last_words[word] and word.isalpha() and len(word) > 1
        if only_last and word not in self._loops and self._spell_out(last, False) == [last]:
            if not lexicon.owns(word) and word.lower() not in ("pi", *INFINITY):
                hint = did_you_mean(word, lexicon.names)
                advice = "; put # before a unit or a remark, or declare it if it is a variable"
                raise TextError(f"'{shortened(word)}' is not known{hint or advice}", last)

    def _words(self, tokens: list[Token]) -> list[Token]:
        done: list[Token] = []
        for place, token in enumerate(tokens):
            if token.type == "SUPER":
                exponent = "NAME" if token.value == "n" else "NUMBER"
                done += [token.becomes("POW", "²"), token.becomes(exponent)]
            elif token.type != "NAME" or (token.value in self._settled and not self._loops):
                done.append(token)
            elif self._is_transpose(token, done):
                done[-1] = token.becomes("PRIME", "'")
            else:
                done += self._word(token, at(tokens, place - 1), at(tokens, place + 1))
        return done

    def _is_transpose(self, token: Token, done: list[Token]) -> bool:
        raised = token.value == "T" and len(done) > 1 and done[-1].type == "POW"
        return raised and done[-2].value in self._lexicon.lists and not self._lexicon.owns("T")

    def _word(self, token: Token, before: Token, after: Token) -> list[Token]:
        name, lexicon = token.value, self._lexicon
        if name in self._loops:
            return [token]
        if (
            name == "mod"
            and before.type in OPERAND_ENDS
            and before.end < token.start < token.end < after.start
        ):
            return [token.becomes("MUL")]
        if function := function_called(name):
            proper = name.lower() in FUNCTION_NAMES or name.startswith("@")
            bracketed = after.type in ("LPAR", "LBRACE") and name not in lexicon.lists
            if (proper and (bracketed or not lexicon.owns(name))) or (bracketed and not lexicon.owns(name)):
                return [token.becomes("FUNC", function)]
            return [token]
        if name.startswith("@"):
            advice = "write sum(c[i]*x[i] for i in 1..n), and a family as x[i] <= 4 for i in 1..n"
            raise TextError(f"LINGO's {name} is not understood; {advice}", token)
        return self._spell_out(token, after.type == "POW")

    def _spell_out(self, token: Token, raised: bool) -> list[Token]:
        name = token.value
        if indexed := self._subscripted(token):
            return indexed
        if self._lexicon.owns(name) or len(name) > _LONGEST_SPLIT:
            self._settled.add(name)
            return [token]
        splits = self._splits(name, raised)
        if len(splits) > 1:
            first, second = ("*".join(split) for split in splits[:2])
            raise TextError(f"'{name}' has two readings; write {first} or {second}", token)
        if not splits:
            if not self._loops and not name.endswith("e"):
                self._settled.add(name)
            return [token]
        if not all(map(self._is_certain, splits[0])):
            self.guessed[name] = splits[0]
        return [made for factor in splits[0] for made in self._factor(token, factor)]

    def _factor(self, token: Token, name: str) -> list[Token]:
        if name in FUNCTION_NAMES and not self._lexicon.owns(name):
            return [token.becomes("FUNC", function_called(name))]
        factor = token.becomes("NAME", name)
        return self._subscripted(factor) or [factor]

    def _subscripted(self, token: Token) -> list[Token] | None:
        """`x[i, j]` for `x_ij`, `x_i_j` or `xij` inside loops over i and j."""
        name, lexicon = token.value, self._lexicon
        if not self._loops or name in lexicon.lets or name in lexicon.lists or name.lower() == "pi":
            return None
        for cut in range(len(name) - 1, max(0, len(name) - 12), -1):
            stem, rest = name[:cut], name[cut:]
            is_family = stem in lexicon.lists or stem in lexicon.indexed or stem in lexicon.stems
            if stem.endswith("_") or not (is_family or rest.startswith("_")):
                continue
            if name in lexicon.declared and (stem in lexicon.lists or not rest.startswith("_")):
                continue
            parts = rest.strip("_").split("_")
            parts = list(parts[0]) if len(parts) == 1 and parts[0] not in self._loops else parts
            if self._loops.intersection(parts) and all(
                part in self._loops or part.isdigit() for part in parts
            ):
                return _indexed(token, stem, parts)
        return None

    def _splits(self, name: str, raised: bool) -> list[list[str]]:
        """Up to two ways to read the name as a product of others."""
        if name.lower() in ("pi", *INFINITY) or self._is_item(name) or name in self._lexicon.lists:
            return []
        tails: list[list[list[str]]] = [[] for _ in name] + [[[]]]
        for start in reversed(range(len(name))):
            for end in range(start + 1, len(name) + 1):
                part = name[start:end]
                if tails[end] and part != name and not name[start].isdigit():
                    last = end == len(name)
                    is_call = part in FUNCTION_NAMES and (name in self._lexicon.called) == last
                    if is_call or (part == "e" and last and raised) or self._is_factor(part):
                        tails[start] += [[part, *tail] for tail in tails[end]]
            del tails[start][2:]
        return [split for split in tails[0] if split[0] not in FUNCTION_NAMES or len(split) == 2]

    def _is_factor(self, part: str) -> bool:
        if self._is_certain(part) or self._subscripted(Token("NAME", part, 0, 0)):
            return True
        if re.fullmatch(r"[^\W\d]_?\d+", part):
            return part[0] in self._lexicon.stems or part[0] in self._lexicon.indexed
        return len(part) == 1 and part != "e" and self._is_known(part)

    def _is_certain(self, name: str) -> bool:
        own = self._lexicon.owns(name) or name in self._loops or self._is_item(name)
        return own or name == "pi" or self._is_respelled(name)

    def _is_item(self, name: str) -> bool:
        split = numbered(name)
        return split is not None and split[0] in self._lexicon.lists

    def _is_respelled(self, name: str) -> bool:
        split = numbered(name)
        return split is not None and any(
            self._lexicon.owns(joint.join((split[0], *split[1]))) for joint in ("", "_")
        )

    def _is_known(self, name: str) -> bool:
        return self._lexicon.used[name] > 0 or self._is_certain(name)

    def _with_calls(self, tokens: list[Token]) -> list[Token]:
        done: list[Token] = []
        closers: list[str] = []  # what each open bracket's partner becomes
        place = 0
        while place < len(tokens):
            token, last = tokens[place], tokens[place - 1].type if place else ""
            place += 1
            if last == "FUNC" and token.type not in OPENERS:
                done += _bare_argument(tokens, place - 1)
            elif token.type in CLOSERS:
                done.append(token.becomes(closers.pop() or token.type))
            elif token.type not in OPENERS:
                done.append(token)
            elif last == "NAME" and token.type == "LPAR" and self._is_own_function(tokens, place - 2):
                place = closing(tokens, place - 1) + 1
            else:
                self._open(tokens, place - 1, done, closers)
        if done and done[-1].type == "FUNC":
            raise _needs_brackets(done[-1])
        return done

    def _open(self, tokens: list[Token], place: int, done: list[Token], closers: list[str]) -> None:
        token, last = tokens[place], at(done, len(done) - 1)
        if last.type == "NAME" and self._is_index(last, tokens, place):
            if last.value.endswith("_") and token.type != "LSQB":
                done[-1] = last.becomes("NAME", last.value[:-1] or "_")
            done.append(token.becomes("INDEX"))
            closers.append("ENDINDEX")
        elif last.type == "ENDINDEX" and token.type == "LSQB":
            done[-1] = token.becomes("COMMA")
            closers.append("ENDINDEX")
        else:
            done.append(token.becomes("LPAR") if last.type == "FUNC" else token)
            closers.append("RPAR" if last.type == "FUNC" else "")

    def _is_index(self, word: Token, tokens: list[Token], place: int) -> bool:
        name, lexicon, bracket = word.value, self._lexicon, tokens[place]
        if bracket.type == "LSQB" or name in lexicon.lists or (name[-1] == "_" and name[0] != "_"):
            return True
        if bracket.type == "LBRACE" or name in self._loops:
            return False
        if name in lexicon.indexed and name not in lexicon.declared and name not in lexicon.lets:
            return name.lower() != "pi"
        if is_subscript(tokens, place, self._loops) and name.lower() != "pi":
            advice = f"write {name}*(...) for a product, or declare a list, as in real {name}[1..n]"
            raise TextError(f"'{name}' is not a list, so this has two readings; {advice}", word, bracket)
        if not self._is_known(name):
            hint = did_you_mean(name, (*FUNCTION_NAMES, *lexicon.names))
            advice = f"; write {shortened(name)}*(...) if it is a variable"
            raise TextError(f"there is no function '{shortened(name)}'{hint or advice}", word)
        return False

    def _is_own_function(self, tokens: list[Token], place: int) -> bool:
        """Whether this is the `f(x)` of an earlier or later `f(x) = ...`."""
        piece = self._lexicon.lets.get(tokens[place].value)
        if piece is None or len(piece.defines) == 1:
            return False
        defined = [token.value for token in piece.defines]
        if [token.value for token in tokens[place : place + len(defined)]] != defined:
            written = shortened("".join(defined))
            raise TextError(f"{written} names one formula and takes no other arguments", tokens[place])
        return True


def _indexed(token: Token, stem: str, parts: list[str]) -> list[Token]:
    tokens = [token.becomes("NAME", stem), token.becomes("LSQB", "[")]
    for part in parts:
        tokens += [token.becomes("NUMBER" if part.isdigit() else "NAME", part), token.becomes("COMMA", ",")]
    return [*tokens[:-1], token.becomes("RSQB", "]")]


def _bare_argument(tokens: list[Token], place: int) -> list[Token]:
    """`√2` and `ln x`, where nothing follows that could belong to the argument too."""
    function, argument, after = tokens[place - 1], tokens[place], at(tokens, place + 1)
    simple = argument.type == "NUMBERS" if function.value in FOLDS else argument.type in ("NAME", "NUMBER")
    if not simple or after.type in _OPERAND_STARTS | {"POW", "MUL"}:
        raise _needs_brackets(function, argument.type == "POW")
    return [argument.becomes("LPAR", "("), argument, argument.becomes("RPAR", ")")]


def _needs_brackets(function: Token, raised: bool = False) -> TextError:
    example = f"{function.value}(x)^2" if raised else f"{function.value}(...)"
    return TextError(f"'{function.value}' is a function and needs brackets; write {example}", function)


def _with_products(tokens: list[Token]) -> list[Token]:
    done: list[Token] = []
    last = at(tokens, -1)
    for token in tokens:
        if token.type in _OPERAND_STARTS and (last.type in OPERAND_ENDS or last.type == "ENDINDEX"):
            if token.type in ("NUMBER", "NUMBERS"):
                raise _number_after(last, token)
            done.append(Token("MUL", "" if last.end >= token.start else " ", last.end, token.start))
        done.append(token)
        last = token
    return done


def _number_after(last: Token, number: Token) -> TextError:
    digits = shortened(number.value)
    if last.type == "NUMBER":
        advice = "write a number without spaces, and start each constraint on a new line"
    elif last.type == "NAME":
        name = shortened(last.value)
        advice = (
            f"write {name}{digits} for a name, {name}^{digits} for a power or {name}*{digits} for a product"
        )
    else:
        advice = f"write ^{digits} for a power or *{digits} for a product"
    return TextError(f"an operator is missing before {digits}; {advice}", number)
