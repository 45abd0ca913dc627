package picture

import "example.org/jlx/container/internal/storage"

// Options are the user's choices for reading pictures.
type Options struct {
	// Colour keeps RGB pictures as they are, even if their channels are equal, and
	// applies a colour table that is only for display.
	Colour bool
	// Series chooses among interleaved recordings.
	Series int
	// SignedNames takes any dash before a number in a name for a minus sign.
	SignedNames bool
}

// A Stack is one series of pictures and what their files say of them, before it
// is opened as a recording. It holds no file open.
type Stack struct {
	*storage.Facts
	Pages  Pages
	Choice Choice
	Timing
	// Set is nil, or the files of all the series if they name each other.
	Set []string
	// Counter is nil, or the number in the name of each frame's file.
	Counter []int64
	// MayEstimate lets the scale of a very large recording come from some of its frames.
	MayEstimate bool
}

// Pages finds the pictures of a stack. It is safe for concurrent use.
type Pages interface {
	// File returns the place, among the stack's Files, of the one that holds a frame.
	File(index int) int
	// Picture reads the header of a frame from that file.
	Picture(f *storage.File, index int) (*Picture, error)
	// Name says which of its file's pictures a frame is, if there are several.
	Name(index int) string
}

// A Choice says which series a stack is.
type Choice struct {
	// Count is the number of series; 0 means 1.
	Index, Count int
	// Kind names them all in the plural, and Name the chosen one.
	Kind, Name string
}

func (c Choice) describe(info *storage.Facts) error {
	info.NoteIf(c.Count > 1, "Series", "%s", storage.Brief(c.Name))
	return info.ChooseSeries(c.Index, c.Count, c.Kind)
}
