package storage

// Held returns the number of frames up to the last one that is not lost, so
// that a damaged stretch is not taken for the place where the file was cut. It
// looks back from the end in ever finer steps, and so asks about a few hundred
// frames at most for each 256-fold of their count.
func Held(count int, isLost func(index int) bool) int {
	const probes = 256
	held, end := 0, count
	for held < end {
		step := (end - held + probes - 1) / probes
		for index := end - 1; index >= held; index -= step {
			if !isLost(index) {
				held = index + 1
				break
			}
			end = index
		}
	}
	return held
}
