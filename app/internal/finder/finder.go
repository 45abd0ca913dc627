//go:build !nogui

// Package finder hears which files macOS asks the program to open. The Finder
// and the Dock send them as events, where other desktops give arguments.
package finder

// backlog is how many requests can wait for the window to be made.
const backlog = 16

// Listen must be called before GLFW starts, since the files that launched the program
// arrive while it does. On other systems the channel is closed at once.
func Listen() <-chan []string {
	opened := make(chan []string, backlog)
	listen(opened)
	return opened
}
