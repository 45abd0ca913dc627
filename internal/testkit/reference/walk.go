package reference

import "slices"

// Walk opens a file "Without the index", so also one that is damaged or unfinished.
func Walk(data []byte) (rec *Recording, err error) {
	defer catch(&err)
	f, rec := openDescribed(data)
	last := -1
	for _, r := range f.records() {
		switch r.kind {
		case 'F':
			if frame := rec.readFrame(r); frame.Index > last {
				rec.Frames = append(rec.Frames, frame)
				last = frame.Index
			}
		case 'S':
			rec.chunks = append(rec.chunks, r)
		}
	}
	return rec, nil
}

// openDescribed looks only for the description, which the checksums of most kinds need.
func openDescribed(data []byte) (*file, *Recording) {
	f := &file{data: data}
	records := f.records()
	first := slices.IndexFunc(records, func(r record) bool { return r.kind == 'D' && r.intact })
	require(first >= 0, "one description is intact")
	return f, f.describe(records[first])
}
