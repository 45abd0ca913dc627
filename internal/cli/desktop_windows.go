package cli

import (
	"os"
	"path/filepath"
	"strings"
	"unsafe"

	"golang.org/x/sys/windows"
	"golang.org/x/term"
)

var kernel32 = windows.NewLazySystemDLL("kernel32.dll")

// leaveOwnConsole closes the console that a double click opened for this program alone.
// A terminal's has a shell in it too.
func leaveOwnConsole() {
	var processes [2]uint32
	count, _, _ := kernel32.NewProc("GetConsoleProcessList").Call(uintptr(unsafe.Pointer(&processes)), uintptr(len(processes)))
	if count == 1 && term.IsTerminal(int(os.Stderr.Fd())) {
		// Closed first, since other files may get the numbers of the console's handles.
		_ = os.Stderr.Close()
		_, _, _ = kernel32.NewProc("FreeConsole").Call()
	}
}

// leaveOwnFolder makes Documents the working folder in place of the program's own, which is where the
// Start menu begins. Dialogs and the demo's exports would otherwise go there.
func leaveOwnFolder() {
	self, _ := os.Executable()
	working, _ := os.Getwd()
	documents, err := windows.KnownFolderPath(windows.FOLDERID_Documents, 0)
	if err == nil && strings.EqualFold(working, filepath.Dir(self)) {
		_ = os.Chdir(documents)
	}
}

// alertWithoutConsole shows an error in a message box, if standard error leads nowhere.
func alertWithoutConsole(message string) {
	if _, err := os.Stderr.Stat(); err == nil {
		return
	}
	text, _ := windows.UTF16PtrFromString(message)
	title, _ := windows.UTF16PtrFromString("JLX Player cannot start")
	_, _ = windows.MessageBox(0, text, title, windows.MB_OK|windows.MB_ICONERROR|windows.MB_SETFOREGROUND)
}
