@echo off
rem Removes the add-in and its private environment. Workbooks stay.
"%~dp0install.bat" remove
