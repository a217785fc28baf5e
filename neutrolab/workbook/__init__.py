"""The workbook as a folder of notebooks, data and figures."""

from neutrolab.audit.results.quotation import Quotation
from neutrolab.workbook.chapter import Chapter, say
from neutrolab.workbook.chooser import Chooser
from neutrolab.workbook.upload import Upload

__all__ = ["Chapter", "Chooser", "Quotation", "Upload", "say"]
