//go:build !(linux && cgo) && !darwin && !windows

package opencl

// Any way of loading a library would make the static program a dynamic one.

func openLibrary() (uintptr, error) { return 0, ErrStatic }

func lookUp(uintptr, string) (uintptr, error) { return 0, ErrStatic }

func callAddress(uintptr, []uintptr) uintptr { panic(ErrStatic) }
