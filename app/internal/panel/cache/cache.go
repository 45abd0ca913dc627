//go:build !nogui

// Package cache shows which frames are kept on disk, and lets the user switch that off or empty it.
package cache

import (
	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/timeline"
	"example.org/jlx/internal/workspace"
)

// Add puts its line on the timeline, and its items in the File menu.
func Add(ws *workspace.Workspace, actions *action.Table, line *timeline.Timeline) {
	line.AddLayer(timeline.Layer{Draw: func(s timeline.Strip) {
		for _, r := range s.Recording.OnDisk() {
			s.FillFrames(r, s.Bottom-2, 2, look.Alpha(look.Good, 0x50))
		}
	}})
	ws.DiskCacheChanged.Add(func(*workspace.Recording) { line.Redraw() })
	actions.Add(action.Action{Label: "Keep slow frames on disk", Group: action.FileCache, Always: true, Enabled: ws.HasDiskCache,
		Checked: func() bool { return ws.HasDiskCache() && !ws.Settings.NoDiskCache }, Run: ws.ToggleDiskCache})
	actions.Add(action.Action{Label: "Empty the disk cache", Group: action.FileCache, Always: true, Enabled: ws.HasDiskCache, Run: ws.EmptyDiskCache})
}
