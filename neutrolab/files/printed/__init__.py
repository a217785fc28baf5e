"""Tables as a paper prints them, whose headings are not known beforehand."""

from neutrolab.files.printed.reader import read_printed

__all__ = ["read_printed"]
