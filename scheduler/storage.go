package scheduler

import "time"

// storageSpeed tells a file that comes from a disk or network from one in the
// system's cache. Reads from the first are detached from the threads, so that
// both stay busy. Reads from the second are just copying, and are best done by
// the thread that will decode them.
type storageSpeed struct {
	// votes rises with each slow read and falls with each quick one.
	votes int
}

const storageVotes = 4

func (s *storageSpeed) record(slow bool) {
	if slow {
		s.votes = min(s.votes+1, storageVotes)
	} else {
		s.votes = max(s.votes-1, 0)
	}
}

func (s *storageSpeed) slow() bool { return s.votes >= storageVotes/2 }

// isSlowRead reports whether a read took clearly longer than copying would
// have. Memory that was never touched is itself slow to fill.
func isSlowRead(bytes int, took time.Duration, freshMemory bool) bool {
	copying := time.Duration(bytes) * time.Nanosecond / 3
	if freshMemory {
		copying *= 4
	}
	return took > 100*time.Microsecond+copying
}
