package filter

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/frame"
)

// firstNumber is the camera's number of a test recording's first frame.
const firstNumber = -4

// A clip is a whole recording, for the plainest possible filters to work on.
type clip []*frame.Frame

func paintClip(l frame.Layout, frames int, value func(i, x, y, c int) int) clip {
	made := make(clip, frames)
	for i := range made {
		made[i] = frame.New(l)
		for y := range l.Height {
			for x := range l.Width {
				for c := range l.Channels() {
					made[i].SetSample(x, y, c, uint16(value(i, x, y, c)))
				}
			}
		}
	}
	return made
}

func randomClip(l frame.Layout, frames, depth int) clip {
	random := rand.New(rand.NewPCG(uint64(frames), uint64(depth)))
	return paintClip(l, frames, func(_, _, _, _ int) int { return random.IntN(1 << depth) })
}

func (in clip) at(i, x, y, c int) int { return int(in[i].Sample(x, y, c)) }

// over returns one sample of the frames from first to last that exist.
func (in clip) over(first, last, x, y, c int) (values []int) {
	for i := max(first, 0); i <= min(last, len(in)-1); i++ {
		values = append(values, in.at(i, x, y, c))
	}
	return values
}

func meanOf(values []int) int {
	sum := 0
	for _, v := range values {
		sum += v
	}
	return int(math.Floor(float64(sum)/float64(len(values)) + 0.5))
}

func lowerMedian(values []int) int {
	slices.Sort(values)
	return values[(len(values)-1)/2]
}

func distance(a, b int) int { return max(a-b, b-a) }

// filtered applies a filter as its documentation words it.
func (in clip) filtered(text string) clip {
	name, arguments, _ := strings.Cut(text, "=")
	var n []int
	for _, word := range strings.FieldsFunc(arguments, func(r rune) bool { return r == ',' || r == ':' }) {
		v, _ := strconv.Atoi(word)
		n = append(n, v)
	}
	l, p := in[0].Layout, period(in[0].Layout)
	w, h := l.Width, l.Height
	var value func(i, x, y, c int) int
	switch name {
	case "crop":
		return in.moved(n[2], n[3], func(x, y int) (int, int) { return x + n[0], y + n[1] })
	case "rotate":
		for range n[0] / 90 {
			w, h := in[0].Width, in[0].Height
			in = in.moved(h, w, func(x, y int) (int, int) { return y, h - 1 - x })
		}
		return in
	case "flip":
		if arguments == "h" {
			return in.moved(w, h, func(x, y int) (int, int) { return w - 1 - x, y })
		}
		return in.moved(w, h, func(x, y int) (int, int) { return x, h - 1 - y })
	case "bin":
		l.Width, l.Height = w/p/n[0]*p, h/p/n[0]*p
		value = func(i, x, y, c int) int {
			var block []int
			for k := range n[0] * n[0] {
				block = append(block, in.at(i, (x-x%p)*n[0]+x%p+k%n[0]*p, (y-y%p)*n[0]+y%p+k/n[0]*p, c))
			}
			return meanOf(block)
		}
	case "mean":
		value = func(i, x, y, c int) int { return meanOf(in.over(i-n[0]/2, i+n[0]/2, x, y, c)) }
	case "median":
		value = func(i, x, y, c int) int { return lowerMedian(in.over(i-n[0]/2, i+n[0]/2, x, y, c)) }
	case "despeckle":
		step := func(from, by, size int) int {
			if to := from + by*p; to >= 0 && to < size {
				return to
			}
			return from
		}
		value = func(i, x, y, c int) int {
			around := make([]int, 9)
			for k := range around {
				around[k] = in.at(i, step(x, k%3-1, w), step(y, k/3-1, h), c)
			}
			return lowerMedian(around)
		}
	case "sharpen", "edges":
		value = func(i, x, y, c int) int {
			weighted := func(across, down []float64) (sum float64) {
				for k, v := range down {
					for j, u := range across {
						sum += u * v * float64(in.at(i, nearest(x+(j-len(across)/2)*p, w, p), nearest(y+(k-len(down)/2)*p, h, p), c))
					}
				}
				return sum
			}
			blur, slope, smooth := []float64{1, 4, 6, 4, 1}, []float64{-1, 0, 1}, []float64{1, 2, 1}
			level := math.Hypot(weighted(slope, smooth), weighted(smooth, slope)) / 4
			if name == "sharpen" {
				level = float64(in.at(i, x, y, c)) + float64(append(n, 1)[0])*(float64(in.at(i, x, y, c))-weighted(blur, blur)/256)
			}
			return max(0, min(int(level+0.5), int(l.Max())))
		}
	case "diff":
		value = func(i, x, y, c int) int {
			if len(n) > 0 {
				return distance(in.at(i, x, y, c), in.at(n[0]-firstNumber, x, y, c))
			}
			return distance(in.at(i, x, y, c), in.at(max(i-1, 0), x, y, c))
		}
	case "background":
		value = func(i, x, y, c int) int {
			return distance(in.at(i, x, y, c), lowerMedian(in.over(n[0]-firstNumber, n[1]-firstNumber, x, y, c)))
		}
	}
	return paintClip(l, len(in), value)
}

// moved takes each pixel from a source, and reads the new pattern off the first four.
func (in clip) moved(width, height int, source func(x, y int) (int, int)) clip {
	l := in[0].Layout
	l.Width, l.Height = width, height
	if l.Pixel.IsBayer() {
		old, pattern := strings.TrimPrefix(string(l.Pixel), "bayer-"), "bayer-"
		for k := range 4 {
			x, y := source(k%2, k/2)
			pattern += string(old[y&1*2+x&1])
		}
		l.Pixel = frame.Pixel(pattern)
	}
	return paintClip(l, len(in), func(i, x, y, c int) int {
		x, y = source(x, y)
		return in.at(i, x, y, c)
	})
}
