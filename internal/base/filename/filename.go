// Package filename knows the names that Windows does not allow, and its wildcards.
package filename

import (
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

const (
	onWindows = runtime.GOOS == "windows"
	forbidden = `<>:"|?*`
)

// device matches the names that lead to a device in any folder. Before Windows 11, an extension changes nothing.
var device = regexp.MustCompile(`(?i)^(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[1-9¹²³]) *(\.|$)`)

func isForbidden(r rune) bool { return r < ' ' || strings.ContainsRune(forbidden, r) }

// Check reports why this system cannot give a new file that path, if so.
func Check(path string) error {
	if !onWindows {
		return nil
	}
	for name := range strings.SplitSeq(filepath.ToSlash(path[len(filepath.VolumeName(path)):]), "/") {
		if err := checkForWindows(name); err != nil {
			return err
		}
	}
	return nil
}

func checkForWindows(name string) error {
	switch {
	case name == "." || name == "..":
	case strings.ContainsFunc(name, isForbidden):
		return fmt.Errorf("a name on Windows may hold none of %s", forbidden)
	case strings.TrimRight(name, ". ") != name:
		return fmt.Errorf("a name on Windows may not end in a dot or a space, as %q does", name)
	case device.MatchString(name):
		return fmt.Errorf("%s is the name of a device on Windows", name)
	}
	return nil
}

// Fit changes a name that this system does not allow into a similar one that it does.
func Fit(name string) string {
	if !onWindows {
		return name
	}
	return fitForWindows(name)
}

func fitForWindows(name string) string {
	name = strings.Map(func(r rune) rune {
		if isForbidden(r) {
			return '_'
		}
		return r
	}, name)
	if strings.TrimRight(name, ". ") != name {
		name += "_"
	}
	if device.MatchString(name) {
		name = "_" + name
	}
	return name
}
