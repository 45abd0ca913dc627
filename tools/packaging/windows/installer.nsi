; Installs JLX Player for one user, so it needs no administrator. /S is silent, and /D=FOLDER chooses the place.
; 'describe fill' completes it, and tools/scripts/dist-windows lists the files in install.nsh and uninstall.nsh.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID zlib
AllowSkipFiles off

!define NAME "JLX Player"
!define VIEWER "JLX Player.exe"
!define TYPE "JLXPlayer.Recording"
!define CLASSES "Software\Classes"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\org.example.jlx"

Name "${NAME}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation
BrandingText "${NAME} {{.Version}}"

VIProductVersion "{{.Version}}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey ProductVersion "{{.Version}}"
VIAddVersionKey FileDescription "${NAME} setup"
VIAddVersionKey FileVersion "{{.Version}}"
VIAddVersionKey LegalCopyright "The authors of ${NAME}"

!include LogicLib.nsh
!include MUI2.nsh
!include Integration.nsh

!define MUI_ICON icon.ico
!define MUI_UNICON icon.ico
!define MUI_FINISHPAGE_RUN "$INSTDIR\${VIEWER}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes ${NAME}. Your recordings, recipes, exports and settings stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be replaced or deleted, so nothing is begun until it is closed.
!macro RequireClosed PROGRAM
	${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
		ClearErrors
		FileOpen $0 "$INSTDIR\${PROGRAM}" a
		${IfNot} ${Errors}
			FileClose $0
			${Break}
		${EndIf}
		MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${PROGRAM} is in use, or its folder is protected. Close it, then choose Retry." /SD IDCANCEL IDRETRY +2
		Abort
	${Loop}
!macroend

!macro Offer EXTENSION
	WriteRegStr HKCU "${CLASSES}\.${EXTENSION}\OpenWithProgids" "${TYPE}" ""
	WriteRegStr HKCU "${CLASSES}\Applications\${VIEWER}\SupportedTypes" ".${EXTENSION}" ""
!macroend

!macro Withdraw EXTENSION
	DeleteRegValue HKCU "${CLASSES}\.${EXTENSION}\OpenWithProgids" "${TYPE}"
	DeleteRegKey /ifempty HKCU "${CLASSES}\.${EXTENSION}\OpenWithProgids"
	DeleteRegKey /ifempty HKCU "${CLASSES}\.${EXTENSION}"
!macroend

!macro ForEachExtension MACRO
{{- range .Types}}{{range .Extensions}}
	!insertmacro ${MACRO} {{.}}
{{- end}}{{end}}
!macroend

Section
	!insertmacro RequireClosed "${VIEWER}"
	!insertmacro RequireClosed jlx.exe
	!include install.nsh
	SetOutPath $INSTDIR
	WriteUninstaller "$INSTDIR\uninstall.exe"
	CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\${VIEWER}"

	WriteRegStr HKCU "${CLASSES}\${TYPE}" "" "High-speed recording"
	WriteRegStr HKCU "${CLASSES}\${TYPE}\DefaultIcon" "" "$INSTDIR\${VIEWER},0"
	WriteRegStr HKCU "${CLASSES}\${TYPE}\shell\open\command" "" '"$INSTDIR\${VIEWER}" "%1"'
	WriteRegStr HKCU "${CLASSES}\Applications\${VIEWER}\shell\open\command" "" '"$INSTDIR\${VIEWER}" "%1"'
	!insertmacro ForEachExtension Offer
	; A double click on a camera's file stays with the camera's software. Only our own format is claimed.
	ReadRegStr $0 HKCR .jlx ""
	${If} $0 == ""
		WriteRegStr HKCU "${CLASSES}\.jlx" "" "${TYPE}"
	${EndIf}
	${NotifyShell_AssocChanged}

	WriteRegStr HKCU "${UNINSTALL}" DisplayName "${NAME}"
	WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "{{.Version}}"
	WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "$INSTDIR\${VIEWER},0"
	WriteRegStr HKCU "${UNINSTALL}" InstallLocation $INSTDIR
	WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
	WriteRegStr HKCU "${UNINSTALL}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
	WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
	WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
	SectionGetSize 0 $0
	WriteRegDWORD HKCU "${UNINSTALL}" EstimatedSize $0
SectionEnd

; Files go by name and folders only if empty, so whatever the user put there stays.
Section Uninstall
	!insertmacro RequireClosed "${VIEWER}"
	!insertmacro RequireClosed jlx.exe
	Delete "$SMPROGRAMS\${NAME}.lnk"
	Delete "$INSTDIR\uninstall.exe"
	!include uninstall.nsh

	ReadRegStr $0 HKCU "${CLASSES}\.jlx" ""
	${If} $0 == "${TYPE}"
		DeleteRegValue HKCU "${CLASSES}\.jlx" ""
	${EndIf}
	!insertmacro ForEachExtension Withdraw
	DeleteRegKey HKCU "${CLASSES}\${TYPE}"
	DeleteRegKey HKCU "${CLASSES}\Applications\${VIEWER}"
	DeleteRegKey HKCU "${UNINSTALL}"
	${NotifyShell_AssocChanged}
SectionEnd
