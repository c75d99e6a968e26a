"""Text from a file or a solver, made safe to show."""


def printable(text: object) -> str:
    """With control characters spelled out: they steer terminals, and XML cannot hold them."""
    plain = str(text)
    if plain.isprintable():
        return plain
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in plain)
