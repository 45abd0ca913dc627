//go:build !nogui

package ui

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
)

func linesOf(o fyne.CanvasObject) (lines []string) {
	for _, part := range test.LaidOutObjects(o) {
		if text, is := part.(*canvas.Text); is {
			lines = append(lines, text.Text)
		}
	}
	return lines
}

func TestFieldsKeepTheirWordsWhole(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(look.Theme())
	words := []string{"com.android.capture.fps", "240", "Name", "drop_test_2024_camera_left.cine"}
	table := FieldTable([]frame.Field{{Name: words[0], Value: words[1]}, {Name: words[2], Value: words[3]}})
	table.Resize(fyne.NewSize(look.PanelWidth, 400))
	if got := linesOf(table); !slices.Equal(got, words) {
		t.Errorf("the lines are %q", got)
	}
}

func TestWordWiderThanALineBreaksAtItsJoints(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(look.Theme())
	for _, parts := range [][]string{{"recordings/", "morning_", "second.", "camera"}, {"Sensor", "Temperature", "Celsius"}} {
		if got := wrap(strings.Join(parts, ""), textWidth("Temperature")+2); !slices.Equal(got, parts) {
			t.Errorf("the lines are %q, want %q", got, parts)
		}
	}
}
