"""The calculations that know no kind of workbook: smoke, egress, probability, design fires and sampling."""
