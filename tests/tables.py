"""Tables made in memory, for the tests of the readers."""

import io
import re

import numpy as np
import openpyxl

import neutrolab as nl


def upload(content, name="data.csv"):
    return {"name": name, "content": content.encode() if isinstance(content, str) else content}


def rows(content, **options):
    data = nl.read_lifetimes(upload(content), **options)
    return np.c_[data.lower, data.upper, data.count].tolist()


def workbook(*sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for sheet_rows in sheets:
        sheet = book.create_sheet()
        for row in sheet_rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def pasted(message, source):
    """Run each call that a message offers, as a user would, and return the results."""
    calls = re.findall(r"(?m)^    (nl\.read_.*)$", str(message))
    return [eval(call, {"nl": nl, "source": source}) for call in calls]
