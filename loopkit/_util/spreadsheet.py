"""Text that is bound for a spreadsheet."""


def text(value: str) -> str:
    """Keep a spreadsheet from reading someone's words as a formula."""
    risky = value.startswith(("\t", "\r")) or value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if risky else value
