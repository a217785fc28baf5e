"""The workbook as a folder of notebooks, data and figures."""

from neutrolab.workbook.chapter import Chapter, say

__all__ = ["Chapter", "say"]
