@echo off
rem Removes the add-in, its private Python and its logs. Workbooks stay. It needs no Python, and is ASCII.
setlocal
if not defined LOCALAPPDATA exit /b 1
set "OURS=%LOCALAPPDATA%\riskevac"
if defined RISKEVAC_HOME set "OURS=%RISKEVAC_HOME%\riskevac"
set "ADDIN=%APPDATA%\Microsoft\Excel\XLSTART\riskevac.xlam"
set "ON_PATH=%LOCALAPPDATA%\Microsoft\WindowsApps\riskevac.bat"
set "WORDS=%~dp0installer\removal.txt"

if exist "%ADDIN%" del /f /q "%ADDIN%"
if exist "%ADDIN%" goto held
rem Each installation takes the lowest free number.
for /l %%n in (1,1,99) do if exist "%OURS%\env-%%n" rmdir /s /q "%OURS%\env-%%n"
for /l %%n in (1,1,99) do if exist "%OURS%\env-%%n" goto held
if exist "%OURS%\riskevac.bat" del /f /q "%OURS%\riskevac.bat"
if exist "%ON_PATH%" del /f /q "%ON_PATH%"
if exist "%LOCALAPPDATA%\riskevac-xl" rmdir /s /q "%LOCALAPPDATA%\riskevac-xl"
rmdir "%OURS%" 2>nul
call :in_japanese 0
echo It is removed.
pause
exit /b 0

:held
call :in_japanese 1
echo A file is in use. Close Excel, and try again. If it has no window, end EXCEL.EXE under Details in Task Manager.
pause
exit /b 1

:in_japanese
powershell -NoProfile -Command "(Get-Content -Encoding UTF8 -LiteralPath $env:WORDS)[%1]" 2>nul
exit /b
