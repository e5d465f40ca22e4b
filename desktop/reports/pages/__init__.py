"""What a report says, page by page, whether it ends in a workbook or on paper."""
