"""Sets of workbooks and tables of cases, without Excel."""
