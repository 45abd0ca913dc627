//go:build !nogui

package measure

import (
	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/workspace/marks"
)

// The clicker makes a track by hand: each click places the feature, and goes a frame on.
type clicker struct {
	*tracker
	tool *picture.Tool
	// name is that of the track that the clicks go to, or empty before the first of a new one.
	name string
}

func newClicker(t *tracker) *clicker {
	c := &clicker{tracker: t}
	c.tool = t.addTool(picture.Tool{Label: "Track by clicking", Group: action.MeasureTracks, Keys: []string{"Alt+Q"}, Begin: c.begin, End: c.end}, c.hint, c.click)
	return c
}

// begin goes on with the chosen track if this frame is one that it lacks.
func (c *clicker) begin() {
	c.name = ""
	if c.marks().Track(c.chosen) != nil && !c.hasFix(0) {
		c.name = c.chosen
	}
}

func (c *clicker) hint() string {
	if c.marks().Track(c.name) == nil {
		return "Click a feature to begin a new track. Each click goes a frame on."
	}
	return "Click where " + c.name + " is. Step past frames in which it is hidden. Escape ends."
}

func (c *clicker) click(at marks.Spot) {
	c.name = c.ws.PlaceByHand(c.name, at, !c.next.Forwards)
	// A plot that opened now would cover part of the path that is still to be clicked.
	if c.Dock.Page != nil {
		c.choose(c.name)
	}
}

func (c *clicker) end() {
	if c.marks().Track(c.name) != nil {
		c.choose(c.name)
	}
}
