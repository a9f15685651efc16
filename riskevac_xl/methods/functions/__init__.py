"""The RB_* worksheet functions, declared once for live Excel, headless runs and the manual."""
