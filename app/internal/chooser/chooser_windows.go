//go:build !nogui

package chooser

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	classOpenDialog = guid("{DC1C5A9C-E88A-4DDE-A5A1-60F82A20AEF7}")
	classSaveDialog = guid("{C0B4E2F3-BA21-4773-8DBA-335EC946EB8B}")
	iFileOpenDialog = guid("{D57C7288-D4AD-4768-BE02-9D969532D960}")
	iFileDialog     = guid("{42F85136-DB7E-439C-85F1-E4075D135FC8}")
	iShellItem      = guid("{43826D1E-E718-42EE-BC55-A1E261C37BFE}")

	coCreateInstance            = windows.NewLazySystemDLL("ole32.dll").NewProc("CoCreateInstance")
	shCreateItemFromParsingName = windows.NewLazySystemDLL("shell32.dll").NewProc("SHCreateItemFromParsingName")
)

// The methods of IFileDialog and IFileOpenDialog, of IShellItemArray, and of IShellItem.
const (
	dialogShow        method = 3
	dialogSetOptions  method = 9
	dialogSetFolder   method = 12
	dialogSetFileName method = 15
	dialogSetTitle    method = 17
	dialogGetResult   method = 20
	dialogGetResults  method = 27

	arrayGetCount  method = 7
	arrayGetItemAt method = 8

	itemGetDisplayName method = 5
)

// The dialog's options, FOS_ in the system's headers.
const (
	noChangeDir      = 0x8
	pickFolders      = 0x20
	forceFileSystem  = 0x40
	allowMultiSelect = 0x200
	pathMustExist    = 0x800
	fileMustExist    = 0x1000
	noTestFileCreate = 0x10000
)

const errCancelled hresult = 0x80070000 | hresult(windows.ERROR_CANCELLED)

// ask shows the dialog on a thread of its own, which ends with it. If ctx ends first, the
// program is quitting and takes the dialog along.
func ask(ctx context.Context, r Request) ([]string, error) {
	var paths []string
	done := make(chan error, 1)
	go func() {
		runtime.LockOSThread()
		var err error
		paths, err = show(r)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		if errors.Is(err, errCancelled) {
			return nil, nil
		}
		return paths, err
	}
}

func show(r Request) ([]string, error) {
	if err := errors.Join(coCreateInstance.Find(), shCreateItemFromParsingName.Find()); err != nil {
		return nil, err
	}
	if err := windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE); err != nil {
		return nil, fmt.Errorf("starting COM: %w", err)
	}
	defer windows.CoUninitialize()
	dialog, err := newDialog(r.Kind)
	if err != nil {
		return nil, fmt.Errorf("making the dialog: %w", err)
	}
	defer dialog.release()
	if err := prepare(dialog, r); err != nil {
		return nil, fmt.Errorf("preparing the dialog: %w", err)
	}
	if err := dialog.call(dialogShow, uintptr(ownWindow())); err != nil {
		return nil, fmt.Errorf("showing the dialog: %w", err)
	}
	if r.Kind == OpenMany {
		return manyResults(dialog)
	}
	var item *object
	if err := dialog.call(dialogGetResult, uintptr(unsafe.Pointer(&item))); err != nil {
		return nil, err
	}
	path, err := takePath(item)
	if err != nil {
		return nil, err
	}
	return []string{path}, nil
}

func newDialog(kind Kind) (dialog *object, err error) {
	class, as := classOpenDialog, iFileOpenDialog
	if kind == Save {
		class, as = classSaveDialog, iFileDialog
	}
	result, _, _ := coCreateInstance.Call(uintptr(unsafe.Pointer(class)), 0, windows.CLSCTX_INPROC_SERVER,
		uintptr(unsafe.Pointer(as)), uintptr(unsafe.Pointer(&dialog)))
	return dialog, failure(result)
}

func prepare(dialog *object, r Request) error {
	options := map[Kind]uintptr{Open: fileMustExist, OpenMany: fileMustExist | allowMultiSelect, Folder: pickFolders, Save: noTestFileCreate}[r.Kind]
	// Without its folder, the dialog starts where it last did.
	if folder, err := itemAt(r.Folder); err == nil {
		_ = dialog.call(dialogSetFolder, uintptr(unsafe.Pointer(folder)))
		folder.release()
	}
	return errors.Join(dialog.call(dialogSetOptions, options|noChangeDir|forceFileSystem|pathMustExist),
		dialog.callWithText(dialogSetTitle, r.Title), dialog.callWithText(dialogSetFileName, r.Name))
}

// ownWindow returns the window that the user asked in, so that the dialog stays above it.
func ownWindow() windows.HWND {
	window := windows.GetForegroundWindow()
	var process uint32
	if _, err := windows.GetWindowThreadProcessId(window, &process); err != nil || process != windows.GetCurrentProcessId() {
		return 0
	}
	return window
}

func itemAt(path string) (item *object, err error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	result, _, _ := shCreateItemFromParsingName.Call(uintptr(unsafe.Pointer(name)), 0, uintptr(unsafe.Pointer(iShellItem)), uintptr(unsafe.Pointer(&item)))
	return item, failure(result)
}

func manyResults(dialog *object) ([]string, error) {
	var items *object
	if err := dialog.call(dialogGetResults, uintptr(unsafe.Pointer(&items))); err != nil {
		return nil, err
	}
	defer items.release()
	var count uint32
	if err := items.call(arrayGetCount, uintptr(unsafe.Pointer(&count))); err != nil {
		return nil, err
	}
	paths := make([]string, count)
	for i := range paths {
		var item *object
		err := items.call(arrayGetItemAt, uintptr(i), uintptr(unsafe.Pointer(&item)))
		if err == nil {
			paths[i], err = takePath(item)
		}
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// takePath releases the item.
func takePath(item *object) (string, error) {
	const fileSystemPath = 0x80058000
	defer item.release()
	var path *uint16
	if err := item.call(itemGetDisplayName, fileSystemPath, uintptr(unsafe.Pointer(&path))); err != nil {
		return "", err
	}
	defer windows.CoTaskMemFree(unsafe.Pointer(path))
	return windows.UTF16PtrToString(path), nil
}
