"""The result files other than the workbook and the report, and the safe writing of all of them."""
