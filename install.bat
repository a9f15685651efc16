@echo off
rem Installs or upgrades riskevac-xl for this user. This file is ASCII, so that every code page reads it alike.
setlocal
if not exist "%~dp0installer\install.py" goto packed
set "SUITS=import sys; sys.exit(not (sys.version_info[:2] in ((3,11),(3,12),(3,13)) and 'AMD64' in sys.version and 'WindowsApps' not in sys.base_prefix))"
set "FOUND="
call :try py -3.13
call :try py -3.12
call :try py -3.11
call :try python
if not defined FOUND goto missing
%FOUND% -I "%~dp0installer\install.py" %1
set "STATUS=%ERRORLEVEL%"
pause
exit /b %STATUS%

:try
if defined FOUND exit /b
%* -c "%SUITS%" >nul 2>nul
if "%ERRORLEVEL%"=="0" set "FOUND=%*"
exit /b

:missing
start "" notepad "%~dp0installer\no-python.txt"
exit /b 1

:packed
echo Extract the whole zip file first: right-click it, and choose Extract All.
pause
exit /b 1
