package reference

const (
	endSize    = 44
	pageFrames = 1024
)

// ReadIndex opens a finished file through its "Index". That does not list the script, so only Walk leads to Restore.
func ReadIndex(data []byte) (rec *Recording, err error) {
	defer catch(&err)
	f := &file{data: data}

	endOffset := max(len(data)-endSize, 0)
	end := f.expect('E', uint64(endOffset)).body
	count, tableOffset, descriptionOffset := atMost(end.u64(), maxFrames), end.u64(), end.u64()
	require(end.u64() == uint64(endOffset), "the end states its own offset")
	rec = f.describe(f.expect('D', descriptionOffset))

	table := f.expect('T', tableOffset).body
	for p := range ceilDiv(count, pageFrames) {
		page := f.expect('P', table.u64())
		require(page.fields.uint() == uint64(p), "pages are listed in order")
		rec.readPage(f, page.body, min(pageFrames, count-p*pageFrames))
	}
	require(len(table.rest) == 0, "the page table has one offset for each page")
	return rec, nil
}

// expect reads the intact record of the given kind that the index puts at offset.
func (f *file) expect(kind byte, offset uint64) record {
	r, err := f.record(atMost(offset, len(f.data)))
	require(err == nil && r.kind == kind && r.intact, "the index leads to intact records")
	return r
}

// readPage adds the frames of a P record, whose headers must say what the page says.
func (rec *Recording) readPage(f *file, page byteReader, count int) {
	var end uint64
	var deviations deviations
	for range count {
		offset := end + page.uint()
		size := page.uint()
		for i := range deviations {
			deviations[i] += page.int()
		}
		r := f.expect('F', offset)
		frame := rec.readFrame(r)
		require(frame.Index == len(rec.Frames) && uint64(r.size) == size && frame.deviations == deviations,
			"the index repeats what the frames' headers say")
		rec.Frames = append(rec.Frames, frame)
		end = offset + size
	}
	require(len(page.rest) == 0, "a page has one entry for each frame")
}
