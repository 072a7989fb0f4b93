#!/usr/bin/env python3
"""Recover a secret from k good whole text shares of sss, format 1, without sss.

    python3 recover.py share-1.txt share-3.txt share-4.txt > secret

It reads the files, or standard input, one share to a line, and writes the secret
only if it matches the fingerprint. It corrects no liar, mends no typo, and is not
constant time. docs/format.md explains every step. Needs Python 3.9 or later.
"""

import hashlib
import re
import sys
from functools import cache, reduce
from itertools import accumulate
from operator import xor
from pathlib import Path
from typing import Callable, Iterable

ALPHABET = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"
STRIPE = 32768
# The modulus m of F over B for each t, from its constant term up, less x^t.
MODULI = {2: [0x20, 1], 3: [1, 1, 0], 4: [7, 1, 0, 1], 5: [3, 1, 0, 0, 0], 6: [0x31, 1, 1, 0, 0, 0],
          7: [1, 1, 0, 0, 0, 0, 0], 8: [0x0E, 1, 0, 1, 0, 0, 0, 0]}


def sha256(*chunks: bytes) -> bytes:
    return hashlib.sha256(b"".join(chunks)).digest()


@cache
def times(a: int) -> bytes:
    """The product of a with each element of B."""
    table = [0]
    for _ in range(8):
        table += [x ^ a for x in table]
        a = a << 1 ^ (a >> 7) * 0x11B
    return bytes(table)


def combine(factors: Iterable[int], rows: list[bytes]) -> bytes:
    """The sum of the rows, each times its factor."""
    terms = (int.from_bytes(row.translate(times(a)), "big") for a, row in zip(factors, rows))
    return reduce(xor, terms).to_bytes(len(rows[0]), "big")


def mul(a: list[int], b: list[int]) -> list[int]:
    """The product in F, whose elements are lists of t coefficients."""
    y = [0] * len(a)
    for e in reversed(b):
        y = [below ^ times(y[-1])[m] ^ times(e)[x] for below, m, x in zip([0] + y, MODULI[len(a)], a)]
    return y


def inv(z: list[int]) -> list[int]:
    """z to the power |F| - 2, which is 2 + 4 + ... + |F|/2."""
    return reduce(mul, accumulate(range(8 * len(z) - 2), lambda y, _: mul(y, y), initial=mul(z, z)))


def weight(holders: list[int], i: int, top: Callable[[int], int]) -> int:
    """The product of top(j)/(i - j) in B, over the other holders j."""
    return reduce(lambda p, j: times(times(i ^ j).index(top(j)))[p], set(holders) - {i}, 1)


def decode(text: str, covered: str = "") -> bytes:
    """The bytes of one half of a share, whose checksum also covers some earlier text."""
    c = 1
    for x in [3, 3, 3, 0, 19, 19, 19] + [ALPHABET.index(char) for char in covered + text]:
        generators = [0x3B6A57B2, 0x26508E6D, 0x1EA119FA, 0x3D4233DD, 0x2A1462B3]
        c = reduce(xor, (g for b, g in enumerate(generators) if c >> 25 + b & 1), (c & 0x1FFFFFF) << 5 ^ x)
    if c != 0x2BC830A3:
        raise ValueError("it fails its checksum: compare it with the original")
    bits = "".join(f"{ALPHABET.index(char):05b}" for char in text[:-6])
    return bytes(int(bits[at:at + 8], 2) for at in range(0, len(bits) - 7, 8))


def add(line: str, sets: dict[bytes, dict[int, list[bytes]]]) -> None:
    """Put a share's parts in sets, under its header and its holder."""
    match = re.search(f"sss1([{ALPHABET}]{{48,}}):?([{ALPHABET}]*)", re.sub(r"[\s-]", "", line.lower()))
    if not match:
        raise ValueError("it is no share, which is sss1, letters and digits, a colon, and more")
    a = decode(match[1])
    if a[0] >> 3 != 1:
        raise ValueError("it was made by a newer sss")
    shares = sets.setdefault(a[:21], {})  # even a trace is a witness to its set
    if not match[2]:
        raise ValueError("it is only a trace, and this script takes whole shares")
    t, size, data = (a[0] & 7) + 1, int.from_bytes(a[3:5], "big"), a[22:] + decode(match[2], match[1][:-6])[1:]
    if t < 2 or a[1] < 2 or size == 0 or len(data) != t * size:
        raise ValueError("its header is impossible")
    shares[a[21]] = [data[j * size:(j + 1) * size] for j in range(t)]


def recover(header: bytes, shares: dict[int, list[bytes]]) -> bytes:
    """The secret of the first k shares, checked against the fingerprint."""
    t, k, n, size = (header[0] & 7) + 1, header[1], header[2], int.from_bytes(header[3:5], "big")
    if len(shares) < k:
        raise ValueError(f"it takes the shares of {k} holders, and there are {len(shares)}")
    holders, m = list(shares)[:k], MODULI[t] + [1]
    rows = [part for i in holders for part in shares[i]]
    point = [[i, 1] + [0] * (t - 2) for i in range(256)]

    # The dual basis is b_j/m'(beta), where m(x)/(x - beta) is the sum of b_j x^j.
    scale = reduce(mul, (point[i] for i in holders), inv([m[e + 1] * (1 - e % 2) for e in range(t)]))
    dual = [mul(scale, m[j + 1:] + [0] * j) for j in range(t)]  # times the product of the points
    weights = [weight(holders, i, lambda _: 1) for i in holders]
    payload = bytearray(t * size)
    for r in range(t):
        payload[r::t] = combine((times(w)[d[r]] for w in weights for d in dual), rows)

    # Tr(z d_j) is coefficient j of z, so a trace is a sum of the parts at hand.
    traces = []
    for a in range(1, k):
        over, lagrange = inv(point[a]), [weight(holders, i, lambda j: a ^ j) for i in holders]
        traces.append(combine((times(w)[c] for i, w in zip(holders, lagrange) for c in mul(over, point[i])), rows))

    starts = range(0, size, STRIPE)
    of_payload = sha256(*(sha256(bytes(payload[t * s:t * (s + STRIPE)])) for s in starts))
    of_traces = sha256(*(sha256(*(trace[s:s + STRIPE] for trace in traces)) for s in starts))
    if sha256(b"sss set\0", bytes([1, k, n, t]), (t * size).to_bytes(8, "big"), of_payload, of_traces)[:16] != header[5:]:
        raise ValueError(f"one of the shares of holders {holders} is false: try another {k}")
    return bytes(payload[16 * (t - 1):-16]).rstrip(b"\0")[:-1]


def main() -> None:
    sets: dict[bytes, dict[int, list[bytes]]] = {}
    for n, path in enumerate(sys.argv[1:] or ["-"], 1):
        try:
            raw = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        except OSError as error:  # not named, in case it is a share
            raise ValueError(f"argument {n} must be a file: {error.strerror}") from None
        text = raw.replace(b"\0", b"").decode("ascii", "ignore")  # UTF-16 will do too
        for number, line in enumerate(text.splitlines(), 1):
            try:
                if line.strip() and not line.lstrip().startswith("#"):
                    add(line, sets)
            except ValueError as error:
                print(f"skipped {path!a}:{number}: {error}", file=sys.stderr)
    if len(sets) != 1:
        raise ValueError(f"give the shares of exactly one set, not of {len(sets)}")
    header, shares = sets.popitem()
    sys.stdout.buffer.write(recover(header, shares))
    print(f"verified against fingerprint {header[5:].hex()}", file=sys.stderr)


if __name__ == "__main__":
    try:
        main()
    except (ValueError, OSError) as failure:
        sys.exit(f"not recovered: {failure}")
