package export

import (
	"bytes"
	"context"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/render"
)

// previewFrames stand for all those of a multiple exposure.
const previewFrames = 48

// Preview returns a PNG file of what the job writes for the frame at index, or
// for its nearest one. Data is shown over its whole range, with no levels.
func (j Job) Preview(ctx context.Context, index int) ([]byte, error) {
	if !j.AsDisplayed() {
		j.Display, j.Overlays, j.Zoom = render.Settings{}, render.Overlays{}, 0
	}
	step := max(j.Range.Step, 1)
	switch {
	case j.Blend != "":
		j.Range.Step = step * (1 + j.Range.Len()/previewFrames)
	case j.ContactSheet == nil && j.Strobe == nil:
		index = max(j.Range.First, min(index, j.Range.Last))
		j.Range = frame.Range{First: index, Last: index, Step: step}
	}
	var file bytes.Buffer
	j.Displayed, j.Ramp, j.Target = true, nil, Target{Format: PNG, Writer: &file}
	err := j.Run(ctx, nil)
	return file.Bytes(), err
}
