; The per-user installer. build.py defines VERSION, PAYLOAD, RUNTIME, REMOVAL, SETUP and KILOBYTES.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma

!include "MUI2.nsh"
!include "LogicLib.nsh"

!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Nonparam"
!define SETTINGS "Software\VB and VBA Program Settings\Nonparam\Addin"
!define PATIENCE 8
!define PYTHON "$INSTDIR\${RUNTIME}\python.exe"
!define PYTHONW "$INSTDIR\${RUNTIME}\pythonw.exe"
!define ICON "$INSTDIR\Nonparam.ico"
!define MENU "$SMPROGRAMS\Nonparam"
; Exit statuses, for silent installs.
!define IN_USE 3
!define NO_ADDIN 4

Name "Nonparam"
BrandingText "Nonparam ${VERSION}"
OutFile "${SETUP}"
InstallDir "$LOCALAPPDATA\Programs\Nonparam"
InstallDirRegKey HKCU "${KEY}" "InstallLocation"
VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "Nonparam"
VIAddVersionKey "FileDescription" "Nonparam installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "MIT licence"

!define MUI_ICON "${PAYLOAD}/Nonparam.ico"
!define MUI_UNICON "${PAYLOAD}/Nonparam.ico"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_FINISHPAGE_TEXT "Start Excel or Calc afresh and type =NONPARAM_VERSION() in a cell.$\n$\nThe Start menu has the app, example workbooks and a check of the installation."
!define MUI_FINISHPAGE_RUN "${PYTHONW}"
!define MUI_FINISHPAGE_RUN_PARAMETERS "-I -m desktop"
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; Sets $R0 to 1 if a program holds the file.
!macro NoteIfHeld FILE
  ${If} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $R1 "${FILE}" a
    ${If} ${Errors}
      StrCpy $R0 1
    ${Else}
      FileClose $R1
    ${EndIf}
  ${EndIf}
!macroend

; Goes on only when nothing holds the installation in FOLDER, so that it is never left half changed.
; Nonparam's Python ends a little later than the Excel that started it, so it is given some seconds first.
!macro WaitUntilFree FOLDER
  StrCpy $R4 0
  ${Do}
    StrCpy $R0 0
    ReadRegStr $R3 HKCU "${SETTINGS}" "Addin"
    ${If} $R3 == ""
      StrCpy $R3 "$APPDATA\Microsoft\Excel\XLSTART\Nonparam.xlam" ; the first release recorded no path
    ${EndIf}
    !insertmacro NoteIfHeld $R3
    FindFirst $R2 $R3 "${FOLDER}\${RUNTIME}\*.dll"
    ${DoWhile} $R3 != ""
      !insertmacro NoteIfHeld "${FOLDER}\${RUNTIME}\$R3"
      FindNext $R2 $R3
    ${Loop}
    FindClose $R2
    ${If} $R0 == 0
      ${Break}
    ${EndIf}
    IntOp $R4 $R4 + 1
    ${If} $R4 <= ${PATIENCE}
      Sleep 1000
      ${Continue}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Excel, Calc or the Nonparam app is still using Nonparam's files.$\n$\nSave your work, close those programs, then click Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel ${IN_USE}
      Quit
    ${EndIf}
  ${Loop}
!macroend

; Leaves the exit status in $0.
!macro Addin WORDS
  nsExec::ExecToLog '"${PYTHON}" -I -m excel_addin ${WORDS}'
  Pop $0
!macroend

Section "The app and the command line"
  SectionIn RO
  ; An older version goes first, by its own list of files.
  ReadRegStr $1 HKCU "${KEY}" "InstallLocation"
  !insertmacro WaitUntilFree $1
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\Uninstall-Nonparam.exe"
    DetailPrint "Removing the version that is installed"
    ExecWait '"$1\Uninstall-Nonparam.exe" /S _?=$1' $0
    ${If} $0 == ${IN_USE}
      MessageBox MB_OK|MB_ICONEXCLAMATION "A program has just begun to use Nonparam's files. Close it, and run this installer again." /SD IDOK
      SetErrorLevel ${IN_USE}
      Quit
    ${EndIf}
    Delete "$1\Uninstall-Nonparam.exe"
    RMDir $1
  ${EndIf}

  !insertmacro WaitUntilFree $INSTDIR
  SetOutPath $INSTDIR
  File /r "${PAYLOAD}/*"
  WriteUninstaller "$INSTDIR\Uninstall-Nonparam.exe"

  CreateDirectory "${MENU}"
  SetOutPath $DOCUMENTS ; where the shortcuts start
  CreateShortcut "${MENU}\Nonparam.lnk" "${PYTHONW}" "-I -m desktop" "${ICON}"
  CreateShortcut "${MENU}\Nonparam help.lnk" "${PYTHONW}" "-I -m desktop --page functions" "${ICON}"
  CreateShortcut "${MENU}\Nonparam examples for Excel.lnk" "$INSTDIR\Nonparam-examples-Excel.xlsx"
  CreateShortcut "${MENU}\Nonparam trends for Excel.lnk" "$INSTDIR\Nonparam-trends-Excel.xlsx"
  CreateShortcut "${MENU}\Nonparam trends for Calc.lnk" "$INSTDIR\Nonparam-trends-Calc.xlsx"
  ; Templates are read-only, so that work is saved elsewhere and outlives an upgrade.
  SetFileAttributes "$INSTDIR\Nonparam-trends-Excel.xlsx" READONLY
  SetFileAttributes "$INSTDIR\Nonparam-trends-Calc.xlsx" READONLY
  CreateShortcut "${MENU}\Check Nonparam.lnk" "${PYTHON}" "-I -m excel_addin doctor --wait" "${ICON}"

  WriteRegStr HKCU "${KEY}" "DisplayName" "Nonparam"
  WriteRegStr HKCU "${KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${KEY}" "DisplayIcon" "${ICON}"
  WriteRegStr HKCU "${KEY}" "InstallLocation" $INSTDIR
  WriteRegStr HKCU "${KEY}" "UninstallString" '"$INSTDIR\Uninstall-Nonparam.exe"'
  WriteRegStr HKCU "${KEY}" "QuietUninstallString" '"$INSTDIR\Uninstall-Nonparam.exe" /S'
  WriteRegDWORD HKCU "${KEY}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${KEY}" "NoRepair" 1
SectionEnd

Section "Functions for Excel"
  !insertmacro Addin "install --host excel"
  ${If} $0 != 0
    MessageBox MB_OK|MB_ICONEXCLAMATION "The app is installed, but the Excel add-in is not. Choose Check Nonparam in the Start menu to see why." /SD IDOK
    SetErrorLevel ${NO_ADDIN}
  ${EndIf}
SectionEnd

Section "Functions for LibreOffice Calc, if present"
  !insertmacro Addin "install --host calc"
SectionEnd

Section "Uninstall"
  !insertmacro WaitUntilFree $INSTDIR
  !insertmacro Addin "remove --host excel"
  !insertmacro Addin "remove --host calc"
  Delete "${MENU}\Nonparam.lnk"
  Delete "${MENU}\Nonparam help.lnk"
  Delete "${MENU}\Nonparam examples for Excel.lnk"
  Delete "${MENU}\Nonparam trends for Excel.lnk"
  Delete "${MENU}\Nonparam trends for Calc.lnk"
  Delete "${MENU}\Check Nonparam.lnk"
  RMDir "${MENU}"
  !include "${REMOVAL}"
  Delete "$INSTDIR\Uninstall-Nonparam.exe"
  RMDir $INSTDIR
  DeleteRegKey HKCU "${KEY}"
SectionEnd
