package atomicfile

// WriteError words the failure to write path as File does, for outputs that
// are made of many files.
func WriteError(path string, err error) error { return writeError(path, err) }
