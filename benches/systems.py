"""Published polynomial systems and classic families, written from their definitions."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class System:
    name: str
    unknowns: list[str]
    polys: list[str]
    params: list[str] = field(default_factory=list)
    order: str = "grevlex"
    modulus: int = 0


def parametric(name: str, unknowns: str, params: str, polys: str, order: str = "grevlex") -> System:
    return System(name, unknowns.split(), [f.strip() for f in polys.split(",")], params.split(), order)


def numbered(letter: str, count: int) -> list[str]:
    return [f"{letter}{i}" for i in range(count)]


def cyclic(n: int, modulus: int = 0) -> System:
    """Björck's cyclic n-roots."""
    x = numbered("x", n)
    sums = ["+".join("*".join((x + x)[start : start + length]) for start in range(n)) for length in range(1, n)]
    return System(f"cyclic-{n}", x, [*sums, "*".join(x) + "-1"], modulus=modulus)


def katsura(n: int, modulus: int = 0) -> System:
    """Katsura's spin-glass equations, in n + 1 unknowns."""
    x = numbered("x", n + 1)
    polys = ["+".join([x[0], *(f"2*{name}" for name in x[1:])]) + "-1"]
    for m in range(n):
        pairs = [tuple(sorted((abs(k), abs(m - k)))) for k in range(m - n, n + 1)]
        # msolve misreads a repeated factor, so squares are written as powers.
        monomials = [f"{x[i]}^2" if i == j else f"{x[i]}*{x[j]}" for i, j in pairs]
        polys.append("+".join(f"{monomials.count(term)}*{term}" for term in sorted(set(monomials))) + f"-{x[m]}")
    return System(f"katsura-{n}", x, polys, modulus=modulus)


def eco(n: int, modulus: int = 0) -> System:
    """Morgan's economics model."""
    *x, last = numbered("x", n)
    polys = []
    for k in range(1, n):
        terms = [x[k - 1], *(f"{a}*{b}" for a, b in zip(x, x[k:], strict=False))]
        polys.append("+".join(f"{term}*{last}" for term in terms) + f"-{k}")
    return System(f"eco-{n}", [*x, last], [*polys, "+".join(x) + "+1"], modulus=modulus)


def noon(n: int, modulus: int = 0) -> System:
    """Noonburg's neural network."""
    x = numbered("x", n)
    polys = ["+".join(f"10*{own}*{other}^2" for other in x if other != own) + f"-11*{own}+10" for own in x]
    return System(f"noon-{n}", x, polys, modulus=modulus)


def multiple_root(degree: int) -> System:
    """The general monic polynomial and its derivative."""
    coefficients = [*numbered("a", degree), "1"]
    f = "+".join(f"{c}*x^{k}" for k, c in enumerate(coefficients))
    derivative = "+".join(f"{k}*{c}*x^{k - 1}" for k, c in enumerate(coefficients) if k)
    return System(f"multiple-root-{degree}", ["x"], [f, derivative], coefficients[:-1], "lex")


def general_linear(n: int) -> System:
    """n linear equations in n unknowns, with every coefficient a parameter."""
    x, rows = numbered("x", n), [numbered(f"a{i}", n) for i in range(n)]
    polys = ["+".join(map("*".join, zip(row, x, strict=True))) + f"-b{i}" for i, row in enumerate(rows)]
    return System(f"general-linear-{n}", x, polys, [a for row in rows for a in row] + numbered("b", n))


# F6 and F8: Nabeshima, "A speed-up of the algorithm for computing comprehensive Gröbner systems".
# S2 to S5 and P3P: Kapur, Sun and Wang, "A new algorithm for computing comprehensive Gröbner systems", here in grevlex.
# The robot: González-López and Recio, "The ROMIN inverse geometric model and the dynamic evaluation method".
DISTANCE = "(x-z)^2+(y-w)^2"
QUARTIC = parametric(
    "singular points of a quartic",
    "x y",
    "a b c d",
    "x^4+y^4+a*x^2*y+b*x*y+c*x+d, 4*x^3+2*a*x*y+b*y+c, 4*y^3+a*x^2+b*x",
)
ELLIPSE = parametric(
    "distance to an ellipse", "x y s", "a b u v", "a*x^2+b*y^2-1, b*y*(x-u)-a*x*(y-v), (x-u)^2+(y-v)^2-s", "lex"
)
PARAMETRIC = [
    parametric("F6", "x", "a b c d", "x^4+a*x^3+b*x^2+c*x+d, 4*x^3+3*a*x^2+2*b*x+c", "lex"),
    parametric("F8", "x y z w", "a b c d", f"a*x^2+b*y, c*w^2+z, {DISTANCE}, 2*d*x*w-2*b*y", "lex"),
    parametric("S2", "x y", "a b c d", "a*x^3*y+c*x*y^2+b*x+y, x^4*y+3*d*y, c*x^2+b*x*y, x^2*y^2+a*x^2, x^5+y^5"),
    parametric("S3", "x y", "a b c", "a*x^2*y+b*x^2+y^3, a*x^2*y+b*x*y+c*y^2, a*y^3+b*x^2*y+c*x*y"),
    parametric("S4", "x y", "a b c d", "x^4+a*x^3+b*x^2+c*x*y+d, 4*x^3+3*a*x^2*y+2*b*x+c+y"),
    parametric("S5", "x y z w", "a b c d", f"a*x^2+b*y*z+c*z*w, c*w^2+b*y+z, {DISTANCE}, 2*d*x*w-2*b*y*z"),
    parametric("P3P", "x y", "p q r a b", "(1-a)*y^2-a*x^2-p*y+a*r*x*y+1, (1-b)*x^2-b*y^2-q*x+b*r*x*y+1"),
    parametric(
        "ROMIN robot",
        "c3 s3 c2 s2 c1 s1",
        "l2 l3 a b c d",
        "a+d*s1, b-d*c1, l2*c2+l3*c3-d, l2*s2+l3*s3-c, s1^2+c1^2-1, s2^2+c2^2-1, s3^2+c3^2-1",
    ),
    multiple_root(5),
    multiple_root(6),
    general_linear(3),
    general_linear(4),
    QUARTIC,
    ELLIPSE,
]

PRIME = 1073741827
PLAIN = [cyclic(8, PRIME), katsura(10, PRIME), katsura(11, PRIME), eco(12, PRIME), noon(8, PRIME)]
PLAIN += [cyclic(7), katsura(9), eco(10)]

LONG = [katsura(12, PRIME), cyclic(9, PRIME), noon(9, PRIME), katsura(10), cyclic(8)]
LONG += [general_linear(4), QUARTIC, ELLIPSE]

GROWTH = [*(multiple_root(degree) for degree in range(3, 8)), *(katsura(n, PRIME) for n in range(8, 13))]
