"""How our objects show in a notebook. Users' text stays text."""

from collections.abc import Iterable, Sequence
from html import escape


def html_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[str]], warnings: Iterable[str] = ()
) -> str:
    """Write a titled table with its warnings below. The first cell of each row is its heading."""
    head = "".join(f"<th>{escape(cell)}</th>" for cell in header)
    body = "".join(
        f'<tr><th style="text-align: left">{escape(first)}</th>'
        + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for first, *cells in rows
    )
    items = "".join(f"<li>Warning: {escape(warning)}</li>" for warning in warnings)
    # These classes keep a notebook from reading $…$ in a name as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><strong>{escape(title)}</strong>'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        f"{f'<ul>{items}</ul>' if items else ''}</div>"
    )


def one_line(kind: str, name: str, text: str, warnings: Sequence[str] = ()) -> str:
    """Write a repr of one line, such as `<Result 'Ottawa': 19.9 GJ a year, 1 warning>`."""
    title = f"{kind} {name[:60]!r}" if name else kind
    parts = [text, counted(warnings, "warning")] if warnings else [text]
    return f"<{title}: {', '.join(parts)}>"


def counted(things: Sequence[object], noun: str) -> str:
    return f"{len(things)} {noun}{'s' * (len(things) != 1)}"
