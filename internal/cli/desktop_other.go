//go:build !windows

package cli

func leaveOwnConsole() {}

func leaveOwnFolder() {}

func alertWithoutConsole(string) {}
