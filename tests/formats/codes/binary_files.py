"""Small codes as numpy archives, MATLAB files and workbooks."""

import io
import zipfile

import numpy as np
import openpyxl
import scipy.io
import scipy.sparse
from openpyxl.styles import Font

HX, HZ = np.ones((1, 4)), np.array([[1, 1, 0, 0], [0, 0, 1, 1]])
CSS = ["+XXXX", "+ZZ__", "+__ZZ"]
H = np.array([[1, 1, 0, 0], [0, 0, 1, 1]])
BELL = ["+XX", "+ZZ"]
NOTES = [["Measured by the second team"], ["n", 4], ["version", 1], ["XXXX is the first generator"], ["=TODAY()"]]


def saved(save, *arguments, **keywords):
    stream = io.BytesIO()
    save(stream, *arguments, **keywords)
    return stream.getvalue()


def mat(**variables):
    return saved(scipy.io.savemat, variables)


def packed_mat(**variables):
    return saved(scipy.io.savemat, variables, do_compression=True)


def npz(**variables):
    return saved(np.savez_compressed, **variables)


def workbook(formatted=(), **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for place in formatted:
            sheet[place].font = Font(bold=True)
    return saved(book.save)


def members_of(archive):
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()
