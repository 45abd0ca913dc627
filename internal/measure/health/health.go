// Package health finds the faults of a recording: gaps in time, repeated,
// blank, dark or saturated frames, and flicker.
package health

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/digest"
)

// Kind names a fault.
type Kind string

// The kinds of fault.
const (
	Gap       Kind = "gap"
	Repeat    Kind = "repeat"
	Blank     Kind = "blank"
	Dark      Kind = "dark"
	Saturated Kind = "saturated"
	Flicker   Kind = "flicker"
	// Damaged frames could not be checked.
	Damaged Kind = "damaged"
)

// A Finding is a fault in the frames from index First to Last. A gap lies just
// before its frame.
type Finding struct {
	Kind   Kind   `json:"kind"`
	First  int    `json:"first"`
	Last   int    `json:"last"`
	Detail string `json:"detail"`
	// Near says that a repeat is not exact.
	Near bool `json:"near,omitzero"`
}

// Title names a finding, as in "Blank frames 7 to 9".
func (f Finding) Title(info *frame.Info) string {
	what := map[Kind]string{Gap: "Gap before", Repeat: "Repeated", Blank: "Blank", Dark: "Dark", Saturated: "Saturated", Flicker: "Flicker in", Damaged: "Damaged"}[f.Kind]
	if f.Near {
		what = "Near-repeats in"
	}
	if f.First == f.Last {
		return fmt.Sprintf("%s frame %d", what, info.Number(f.First))
	}
	return fmt.Sprintf("%s frames %d to %d", what, info.Number(f.First), info.Number(f.Last))
}

// Check returns the faults in the frames of a pass, in order of frame.
func Check(ctx context.Context, pass digest.Pass, report progress.Func) ([]Finding, error) {
	c := NewChecker(pass.Stream.Info(), pass.Range)
	pass.Damaged = func(error) {}
	err := pass.Each(ctx, c, func(k int, numbers []float32) error {
		c.Visit(k, numbers)
		report.Report(progress.Report{Doing: "Checking", Done: k + 1, Total: pass.Range.Len()})
		return nil
	})
	if err != nil {
		return nil, err
	}
	return c.Findings(), nil
}

// A Checker is Check as a [digest.SharedAnalysis], for a pass that is made anyway.
type Checker struct {
	reducer
	info    *frame.Info
	checked frame.Range
	// frames has those that could be read, and indices says which they are.
	frames  []frameStats
	indices []int
	damaged []Finding
	holds   holdFinder
}

// NewChecker returns one for a pass over these frames.
func NewChecker(info *frame.Info, r frame.Range) *Checker {
	return &Checker{reducer: reducer{info.Black, info.White}, info: info, checked: r, frames: make([]frameStats, 0, r.Len()), indices: make([]int, 0, r.Len())}
}

// Visit implements [digest.SharedAnalysis].
func (c *Checker) Visit(k int, numbers []float32) {
	index := c.checked.At(k)
	switch last := len(c.damaged) - 1; {
	case numbers != nil:
		c.frames, c.indices = append(c.frames, frameStats(numbers)), append(c.indices, index)
		c.holds.add((*thumbnail)(numbers[len(frameStats{}):]))
	case last >= 0 && c.damaged[last].Last == c.checked.At(k-1):
		c.damaged[last].Last = index
	default:
		c.damaged = append(c.damaged, Finding{Kind: Damaged, First: index, Last: index, Detail: "not checked; jlx verify says why"})
	}
}

// Findings returns the faults in order of frame, once the pass has ended.
func (c *Checker) Findings() []Finding {
	findings, sound := faultyFrames(c.info, c.frames, c.holds.finish())
	findings = append(findings, flicker(c.frames, sound)...)
	for i, f := range findings {
		findings[i].First, findings[i].Last = c.indices[f.First], c.indices[f.Last]
	}
	findings = slices.Concat(gaps(c.info, c.checked), pauses(c.info, c.checked), findings, c.damaged)
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.First, b.First) })
	return findings
}

// faultyFrames returns the runs of frames with one fault, and the other frames.
func faultyFrames(info *frame.Info, frames []frameStats, held []bool) (findings []Finding, sound []int) {
	var usual frameStats
	var highest float32
	for _, field := range []int{mean, contrast, peakShare} {
		usual[field] = medianOf(len(frames), func(k int) float32 { return frames[k][field] })
	}
	for _, v := range frames {
		highest = max(highest, v[peak])
	}
	for k, v := range frames {
		f := Finding{First: k, Last: k}
		switch {
		case v.saturated(&usual, float32(info.Saturation()), highest):
			f.Kind, f.Detail = Saturated, fmt.Sprintf("%.0f%% of the picture is at the top of the range", 100*v[peakShare])
		case v.dim(&usual) && v.showsSomething(float32(info.Saturation())):
			f.Kind, f.Detail = Dark, "there is a picture, but far darker than the recording's usual one"
		case v[uniform] != 0 || v.dim(&usual):
			f.Kind, f.Detail = Blank, "no picture"
		case k > 0 && v == frames[k-1]:
			f.Kind, f.Detail = Repeat, "the same samples as the frame before"
		case held[k]:
			f.Kind, f.Near, f.Detail = Repeat, true, "nearly the same picture as the frame before, while things move"
		default:
			sound = append(sound, k)
			continue
		}
		if last := len(findings) - 1; last >= 0 && findings[last].Kind == f.Kind && findings[last].Near == f.Near && findings[last].Last == k-1 {
			findings[last].Last = k
		} else {
			findings = append(findings, f)
		}
	}
	return findings, sound
}

// saturated allows for a background that is meant to be white, and for a sensor
// that clips below the depth that its file states.
func (v *frameStats) saturated(usual *frameStats, full, highest float32) bool {
	if v[peak] >= full-full/64 {
		return v[peakShare] > 0.95 || v[peakShare] > usual[peakShare]+0.1 && v[mean] > usual[mean]
	}
	return v[peak] == highest && v[peakShare] > usual[peakShare]+0.25 && v[mean] > 1.2*usual[mean]
}

// dim allows for a plain scene that a bright thing has left, and for one that
// a dark thing nearly covers.
func (v *frameStats) dim(usual *frameStats) bool {
	dark := v[mean] < usual[mean]/10 && v[contrast] < 1.5*usual[contrast]
	return dark || v[mean] < usual[mean]/2 && v[contrast] < usual[contrast]/5
}

// showsSomething asks for more contrast than noise or a sensor's own pattern has.
func (v *frameStats) showsSomething(full float32) bool {
	return v[contrast] > 1.5*v[grain] && v[contrast] > full/100
}

func medianOf[T cmp.Ordered](n int, value func(int) T) T {
	values := make([]T, n)
	for i := range values {
		values[i] = value(i)
	}
	slices.Sort(values)
	return values[(n-1)/2]
}
