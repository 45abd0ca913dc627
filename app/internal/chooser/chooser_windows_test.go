//go:build !nogui

package chooser

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"example.org/jlx/internal/testkit/fixture"
)

var user32 = windows.NewLazySystemDLL("user32.dll")

// answer types into the dialog with that title, unless text is empty, and presses a button.
func answer(title, text string, button uintptr) bool {
	const setText, command = 0x000c, 0x0111
	dialog, _, _ := user32.NewProc("FindWindowW").Call(0, uintptr(unsafe.Pointer(windows.StringToUTF16Ptr(title))))
	if dialog == 0 || !windows.IsWindowVisible(windows.HWND(dialog)) {
		return false
	}
	var thread windows.GUIThreadInfo
	thread.Size = uint32(unsafe.Sizeof(thread))
	id, _ := windows.GetWindowThreadProcessId(windows.HWND(dialog), nil)
	if windows.GetGUIThreadInfo(id, &thread) != nil || thread.Focus == 0 {
		return false
	}
	if text != "" {
		_, _, _ = user32.NewProc("SendMessageW").Call(uintptr(thread.Focus), setText, 0, uintptr(unsafe.Pointer(windows.StringToUTF16Ptr(text))))
	}
	_, _, _ = user32.NewProc("PostMessageW").Call(dialog, command, button, 0)
	return true
}

func TestEachKindOfDialogGivesWhatWasChosen(t *testing.T) {
	const ok, cancel = 1, 2
	t.Setenv("JLX_DIALOGS", "")
	folder := filepath.Join(t.TempDir(), "Prüfstand 高速")
	if err := os.MkdirAll(filepath.Join(folder, "day"), 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"ä.cine", "b.cine"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("kept"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for title, c := range map[string]struct {
		kind        Kind
		name, typed string
		button      uintptr
		want        []string
	}{
		"Open one":      {kind: Open, typed: "ä.cine", button: ok, want: []string{"ä.cine"}},
		"Open two":      {kind: OpenMany, typed: `"ä.cine" "b.cine"`, button: ok, want: []string{"ä.cine", "b.cine"}},
		"Choose folder": {kind: Folder, typed: "day", button: ok, want: []string{"day"}},
		"Save new":      {kind: Save, name: "new.jlx", button: ok, want: []string{"new.jlx"}},
		"Save over":     {kind: Save, name: "new.jlx", typed: "b.cine", button: ok, want: []string{"b.cine"}},
		"Cancel":        {kind: Open, typed: "b.cine", button: cancel},
	} {
		fixture.Watchdog(t)
		go func() {
			for !answer(title, c.typed, c.button) && t.Context().Err() == nil {
				time.Sleep(100 * time.Millisecond)
			}
		}()
		for i, name := range c.want {
			c.want[i] = filepath.Join(folder, name)
		}
		got, err := Ask(t.Context(), Request{Kind: c.kind, Title: title, Folder: filepath.Join(folder, "gone"), Name: c.name})
		if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, %v", title, got, err)
		}
	}
	entries, _ := os.ReadDir(folder)
	if kept, _ := os.ReadFile(filepath.Join(folder, "b.cine")); len(entries) != 3 || string(kept) != "kept" {
		t.Errorf("a dialog changed the folder: %v", entries)
	}
}
