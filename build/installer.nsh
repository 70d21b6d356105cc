; Offers Interictal under "Open with", and leaves each file type's default to the program that has it.

!define RECORDING_CLASS "Interictal.Recording"

!macro offerFor ENDING
  WriteRegStr SHELL_CONTEXT "Software\Classes\.${ENDING}\OpenWithProgids" "${RECORDING_CLASS}" ""
!macroend

!macro withdrawFrom ENDING
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.${ENDING}\OpenWithProgids" "${RECORDING_CLASS}"
!macroend

!macro forEachEnding ACTION
  !insertmacro ${ACTION} "edf"
  !insertmacro ${ACTION} "bdf"
  !insertmacro ${ACTION} "vhdr"
  !insertmacro ${ACTION} "ahdr"
  !insertmacro ${ACTION} "lay"
  ; SHCNE_ASSOCCHANGED, so that Explorer notices.
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\${RECORDING_CLASS}" "" "EEG recording"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${RECORDING_CLASS}\DefaultIcon" "" "$INSTDIR\${APP_EXECUTABLE_FILENAME},0"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${RECORDING_CLASS}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro forEachEnding offerFor
!macroend

!macro customUnInstall
  DeleteRegKey SHELL_CONTEXT "Software\Classes\${RECORDING_CLASS}"
  !insertmacro forEachEnding withdrawFrom
!macroend
