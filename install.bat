@echo off
rem Installs or upgrades riskevac-xl for this user. This file is ASCII, so that every code page reads it alike.
setlocal
if not exist "%~dp0installer\install.py" goto packed
if /i "%~1"=="remove" "%~dp0uninstall.bat"
if exist "%~dp0python\python.exe" goto carried
set "SUITS=import sys; sys.exit(not ((3,11) <= sys.version_info[:2] <= (3,14) and 'AMD64' in sys.version and 'free-thread' not in sys.version and 'WindowsApps' not in sys.base_prefix))"
set "FOUND="
call :try py -3.13
call :try py -3.12
call :try py -3.11
call :try py -3.14
call :try python
if not defined FOUND goto missing
%FOUND% -I "%~dp0installer\install.py"
goto done

:carried
"%~dp0python\python.exe" -I -B "%~dp0installer\install.py"

:done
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
