"""SHA-512 and SHA-384 in SQL, since DuckDB has neither. The names are those of FIPS 180-4.

One `list_reduce` runs over each block of the message and then the constants of its 80 rounds.
Its state is a list: the 8 words of the hash, the 8 working words, and the next 16 of the schedule.
"""

from collections.abc import Iterable
from functools import cache

from palo_cli.engine.operators.xpath.values import Program, Value, when
from palo_cli.engine.sql import listed

_WORD = 2**64
_ROUNDS = 80
_WORD_DIGITS, _BLOCK_DIGITS, _LENGTH_DIGITS = 16, 256, 32


def digest(bits: int, p: Program, value: Value) -> Value:
    first_primes = _primes()[:8] if bits == 512 else _primes()[8:16]
    start = _words([*(_root_fraction(prime, 2) for prime in first_primes), *[0] * 24])
    rounds = listed(_words([_root_fraction(prime, 3)]) for prime in _primes())
    message = p.let(_padded(p.let(f"hex(encode({value.plain}))")))
    block = f"""list_transform(range(start, start + {_BLOCK_DIGITS}, {_WORD_DIGITS}),
        lambda place: ('0x' || substr({message}, place, {_WORD_DIGITS}))::UBIGINT)"""
    steps = f"""flatten(list_transform(range(1, length({message}), {_BLOCK_DIGITS}),
        lambda start: [{block}] || [{rounds}]))"""
    next_block = f"[{listed(_hash_words('state') * 2)}] || step"
    folded = f"list_reduce({p.let(steps)}, lambda state, step: if(len(step) = 1, {_round()}, "
    end = p.let(f"{folded}{next_block}), {start})")
    digits = (f"printf('%016x', {word})" for word in _hash_words(end)[: bits // 64])
    return p.typed(when(f"{message} IS NOT NULL", " || ".join(digits)))


def _padded(digits: str) -> str:
    """Hexadecimal digits, then a one bit, zeros and the number of bits, in whole blocks."""
    used = f"(length({digits}) + 2 + {_LENGTH_DIGITS})"
    zeros = f"repeat('0', ({_BLOCK_DIGITS} - {used} % {_BLOCK_DIGITS}) % {_BLOCK_DIGITS})"
    return f"{digits} || '80' || {zeros} || printf('%0{_LENGTH_DIGITS}x', 4 * length({digits}))"


def _hash_words(state: str) -> list[str]:
    """The hash after a block. Before the first, the working words are zero."""
    return [_sum(f"{state}[{place}]", f"{state}[{place + 8}]") for place in range(1, 9)]


def _round() -> str:
    a, b, c, d, e, f, g, h, *w = (f"state[{place}]" for place in range(9, 33))
    choice = f"xor({e} & {f}, (~{e}) & {g})"
    majority = f"xor({a} & {b}, {c} & xor({a}, {b}))"
    t1 = h, _xor(*(_rotated(e, n) for n in (14, 18, 41))), choice, "step[1]", w[0]
    t2 = _xor(*(_rotated(a, n) for n in (28, 34, 39))), majority
    sigma0 = _xor(_rotated(w[1], 1), _rotated(w[1], 8), f"{w[1]} >> 7")
    sigma1 = _xor(_rotated(w[14], 19), _rotated(w[14], 61), f"{w[14]} >> 6")
    working = _sum(*t1, *t2), a, b, c, _sum(d, *t1), e, f, g
    hashed = (f"state[{place}]" for place in range(1, 9))
    return f"[{listed([*hashed, *working, *w[1:], _sum(sigma1, w[9], sigma0, w[0])])}]"


def _rotated(word: str, by: int) -> str:
    """DuckDB refuses to shift bits out at the top, so the low ones are picked and multiplied."""
    return f"(({word} >> {by}) | (({word} & {2**by - 1}::UBIGINT) * {_WORD >> by}::UBIGINT))"


def _xor(x: str, y: str, z: str) -> str:
    return f"xor(xor({x}, {y}), {z})"


def _sum(*words: str) -> str:
    return f"(({' + '.join(f'{word}::HUGEINT' for word in words)}) & {_WORD - 1})::UBIGINT"


def _words(numbers: Iterable[int]) -> str:
    return f"[{listed(numbers)}]::UBIGINT[]"


@cache
def _primes() -> list[int]:
    return [n for n in range(2, 500) if all(n % each for each in range(2, n))][:_ROUNDS]


def _root_fraction(number: int, degree: int) -> int:
    """The first 64 bits after the point of a root."""
    root = 0
    for bit in reversed(range(64 + number.bit_length())):
        if (root | 1 << bit) ** degree <= number * _WORD**degree:
            root |= 1 << bit
    return root % _WORD
