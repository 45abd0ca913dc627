// Package control finds a window's controls by what a person reads on them, and works them with the
// mouse alone. It serves the test rig and the driver of the real window alike.
package control

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"testing"
)

// Window is the size at which everything must work with the mouse alone.
var Window = image.Pt(1280, 720)

// An Obstacle is why something cannot be clicked.
type Obstacle string

// The obstacles.
const (
	OutOfView Obstacle = "out of view"
	Covered   Obstacle = "covered"
	Disabled  Obstacle = "disabled"
	Inert     Obstacle = "only text"
)

// A Point is a place in the window.
type Point struct{ X, Y float32 }

// A Control is a text, a tooltip or a field that is not hidden.
type Control struct {
	Label string
	// Field says that it is an entry, a slider or a choice, which the text at its left names.
	Field bool
	Point
	Obstacle Obstacle
	// Wheel may be nil. It is where the wheel scrolls the control.
	Wheel *Point
}

// A List is in the order of painting.
type List []Control

// Labelled returns those with a label. A tooltip's key may be left out.
func (l List) Labelled(label string) (found List) {
	for _, c := range l {
		if c.Label == label || strings.HasPrefix(c.Label, label+"  (") {
			found = append(found, c)
		}
	}
	return found
}

// Beside returns the nearest field at the right of each text with a label.
func (l List) Beside(label string) (found List) {
	const halfRow = 10
	for _, name := range l.Labelled(label) {
		nearest := Control{Point: Point{X: math.MaxFloat32}}
		for _, c := range l {
			if c.Field && c.X > name.X && c.X < nearest.X && max(c.Y-name.Y, name.Y-c.Y) < halfRow {
				nearest = c
			}
		}
		if nearest.Field {
			found = append(found, nearest)
		}
	}
	return found
}

// Clickable returns those with no obstacle.
func (l List) Clickable() List {
	return slices.DeleteFunc(slices.Clone(l), func(c Control) bool { return c.Obstacle != "" })
}

func (l List) String() string {
	var labels []string
	for _, c := range l {
		if c.Label != "" {
			labels = append(labels, c.Label)
		}
	}
	return fmt.Sprintf("%q", labels)
}

// A Button is one of the mouse's.
type Button int

// The buttons.
const (
	Left Button = iota
	Right
)

// A Driver is a window with a mouse. Each call returns when the window has dealt with it.
type Driver interface {
	Controls() List
	Move(to Point)
	Press(Button)
	Release(Button)
	// Wheel turns it away from the user, or towards for a negative number.
	Wheel(notches int)
	// Replace types over the text of the field that has the keyboard.
	Replace(text string)
}

// A Mouse fails its test at anything that a person could not do.
type Mouse struct {
	Driver
	T testing.TB
}

// Sees reports whether a text or tooltip is in view.
func (m Mouse) Sees(label string) bool {
	return slices.ContainsFunc(m.Controls().Labelled(label), func(c Control) bool { return c.Obstacle != OutOfView && c.Obstacle != Covered })
}

// Find returns the places of all that have a label and can be clicked, of which there must be one.
func (m Mouse) Find(label string) List {
	m.T.Helper()
	all := m.Controls()
	return m.clickable(label, all.Labelled(label), all)
}

func (m Mouse) clickable(label string, found, all List) List {
	m.T.Helper()
	if len(found) == 0 {
		m.T.Fatalf("there is no %q among %v", label, all)
	}
	if len(found.Clickable()) == 0 {
		m.T.Fatalf("%q at %v is %s", label, found[0].Point, found[0].Obstacle)
	}
	return found.Clickable()
}

// Click clicks each label in turn, such as a menu's and then an item's.
func (m Mouse) Click(labels ...string) {
	m.T.Helper()
	for _, label := range labels {
		m.ClickAt(m.Find(label)[0].Point)
	}
}

// ClickAt clicks a place.
func (m Mouse) ClickAt(at Point) { m.Drag(at) }

// RightClick opens the menu of a place, and clicks any items.
func (m Mouse) RightClick(at Point, items ...string) {
	m.T.Helper()
	m.Move(at)
	m.Press(Right)
	m.Release(Right)
	m.Click(items...)
}

// Drag holds the left button from the first place to the last.
func (m Mouse) Drag(path ...Point) {
	m.Move(path[0])
	m.Press(Left)
	for _, at := range path[1:] {
		m.Move(at)
	}
	m.Release(Left)
}

// Field returns the place of the entry, slider or choice at the right of a label.
func (m Mouse) Field(label string) Point {
	m.T.Helper()
	all := m.Controls()
	return m.clickable(label, all.Beside(label), all)[0].Point
}

// Fill clicks the entry at the right of a label, and types over its text. The next click elsewhere commits it.
func (m Mouse) Fill(label, text string) {
	m.T.Helper()
	m.ClickAt(m.Field(label))
	m.Replace(text)
}

// Pick chooses an option of the choice at the right of a label.
func (m Mouse) Pick(label, option string) {
	m.T.Helper()
	m.ClickAt(m.Field(label))
	m.Click(option)
}

// ScrollTo turns the wheel until a label is in view.
func (m Mouse) ScrollTo(label string) {
	m.T.Helper()
	for last := (Point{}); !m.Sees(label); {
		all := m.Controls()
		found := all.Labelled(label)
		if len(found) == 0 || found[0].Wheel == nil || found[0].Point == last {
			m.T.Fatalf("the wheel does not bring %q into view, among %v", label, all)
		}
		c := found[0]
		last = c.Point
		m.Move(*c.Wheel)
		m.Wheel(int(math.Copysign(3, float64(c.Wheel.Y-c.Y))))
	}
}
