package reference

// lx2Changes is the table of "Update" in "LX2" of jlx.md: the change of k for each z.
var lx2Changes = [16]int{-1, 0, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3}

// lx2Strip is one of the "Strips".
type lx2Strip struct {
	rows [][]uint16 // its columns of the picture
	k    int
}

func decodeLX2(block []byte, l Layout, key []uint16) []uint16 {
	require(l.Bits <= 8 && l.Segments >= 1 && key == nil, "lx2 has up to 8 bits, a strip and no key frame")
	require(l.samples() <= 8*len(block), "each pixel has a code word")
	samples := make([]uint16, l.samples())
	width := l.Width * l.channels()
	w := ceilDiv(width, l.Segments)

	var strips []*lx2Strip
	for left := 0; left < width; left += w {
		s := &lx2Strip{k: 1}
		for y := range l.Height {
			s.rows = append(s.rows, samples[y*width:][left:min(left+w, width)])
		}
		strips = append(strips, s)
	}

	r := &bitReader{data: block}
	for y := range l.Height {
		for x := range w {
			for _, s := range strips {
				if x < len(s.rows[y]) {
					s.readPixel(r, x, y)
				}
			}
		}
	}
	r.end()
	return samples
}

func (s *lx2Strip) at(x, y int) int {
	if y < 0 {
		return 0
	}
	return int(s.rows[y][x])
}

func (s *lx2Strip) predict(x, y int) int {
	b := s.at(x, y-1)
	a, c := b, s.at(x, y-2)
	if x > 0 {
		a, c = s.at(x-1, y), s.at(x-1, y-1)
	}
	return clamp(a+b-c, 0, 255)
}

func (s *lx2Strip) readPixel(r *bitReader, x, y int) {
	z := r.zeros()
	require(z <= 15, "an lx2 word has at most 15 zeros")
	var pixel int
	if z == 15 {
		pixel = r.u(8)
	} else {
		pixel = s.predict(x, y) - unfold(z<<s.k+r.u(s.k))
	}
	require(0 <= pixel && pixel <= 255, "an lx2 pixel is 0 to 255")
	s.rows[y][x] = uint16(pixel)
	s.k = clamp(s.k+lx2Changes[z], 0, 7)
}
