// Package analyses is the table of the kinds of measurement. A row is all that the
// window, the recipe and jlx measure know of a kind.
package analyses

import (
	"slices"

	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/brightness"
	"example.org/jlx/internal/measure/front"
	"example.org/jlx/internal/measure/geometry"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/outline"
	"example.org/jlx/internal/measure/profile"
	"example.org/jlx/internal/measure/spectrum"
)

// anyOrNew ends the first hint of a kind that is measured between tracks.
const anyOrNew = " It need not be tracked yet."

// Kinds are in the order of the window's buttons.
var Kinds = []*analysis.Kind{
	{
		Name: "distance", Title: "Distance", Group: analysis.ByHand, Key: "D", Icon: `<path d="M6 18L18 6M3.5 15.5L8.5 20.5M15.5 3.5L20.5 8.5"/>`,
		Shape: analysis.Polyline, Hints: []string{"Click the first point.", "Click the second point."},
		Value: geometry.Distance,
	},
	{
		Name: "angle", Title: "Angle", Group: analysis.ByHand, Key: "G", Icon: `<path d="M15 5L4 19H21M9.5 12Q13 14.5 13 19"/>`,
		Shape: analysis.Polyline, Hints: []string{"Click a point on one arm.", "Click the corner.", "Click a point on the other arm."},
		Value: geometry.Angle,
	},
	{
		Name: "speed", Title: "Speed", Group: analysis.ByHand, Key: "V", Icon: `<circle cx="5.5" cy="17.5" r="2"/><path d="M9 15L19 7M14 6.5L19 7L18.5 12"/>`,
		Shape: analysis.Arrow, Hints: []string{"Click something that moves.", "Step to another frame, and click the same thing there."},
		Value: geometry.Speed,
	},
	{
		Name: "track", Title: "Track", Label: "Track a feature", Key: "Q", Icon: `<circle cx="12" cy="12" r="6"/><path d="M12 3V9M12 15V21M3 12H9M15 12H21"/>`,
		Shape: analysis.Feature, Hints: []string{"Click each feature to track: a spot, a corner or a speckled patch."},
		Views: slices.Concat(motion.Views, []analysis.View{spectrum.View}),
	},
	{
		Name: "separation", Title: "Separation", Group: analysis.BetweenTracks, Label: "Distance and strain between two tracks", Key: "Shift+B",
		Shape: analysis.Tracks, Hints: []string{"Click the first feature." + anyOrNew, "Click the second feature."},
		Views: betweenTracks(motion.SeparationViews),
	},
	{
		Name: "direction", Title: "Direction", Group: analysis.BetweenTracks, Label: "Angle of the line through two tracks", Key: "Shift+G",
		Shape: analysis.Tracks, Hints: []string{"Click the feature where the line begins." + anyOrNew, "Click the feature that it points to."},
		Views: betweenTracks(motion.DirectionViews),
	},
	{
		Name: "joint", Title: "Joint", Group: analysis.BetweenTracks, Label: "Angle between three tracks",
		Shape: analysis.Tracks, Hints: []string{"Click a feature on one arm." + anyOrNew, "Click the feature at the corner.", "Click a feature on the other arm."},
		Views: betweenTracks(motion.CornerViews),
	},
	{
		Name: "relative", Title: "Relative", Group: analysis.BetweenTracks, Label: "Motion relative to another track", Key: "Shift+V",
		Shape: analysis.Tracks, Hints: []string{"Click the feature whose motion you want." + anyOrNew, "Click the feature that it is measured from."},
		Views: betweenTracks(motion.Views),
	},
	{
		Name: "outline", Title: "Outline", Group: analysis.Shapes, Label: "Outline and size of one object", Key: "Shift+X",
		Icon:  `<path d="M12 3.5C15 8 18 11 18 14.5A6 6 0 0 1 6 14.5C6 11 9 8 12 3.5Z"/>`,
		Shape: analysis.Polyline, Hints: []string{"Click the drop, bubble or other object to outline."},
		Views: outline.Views,
	},
	{
		Name: "objects", Title: "Objects", Group: analysis.Shapes, Label: "Count and sizes of all objects", Key: "Shift+C",
		Icon:  `<circle cx="8" cy="15" r="4.5"/><circle cx="16.5" cy="7.5" r="3"/><circle cx="18" cy="17" r="1.5"/><circle cx="7.5" cy="5.5" r="1.5"/>`,
		Shape: analysis.Box, Hints: []string{"Drag a box round the space in which to count, leaving out rulers and reflections.", "Click the opposite corner."},
		Views: outline.CensusViews,
	},
	{
		Name: "front", Title: "Front", Group: analysis.Shapes, Label: "Speed of an edge, crack or shock", Key: "Shift+E",
		Icon:  `<path d="M7 4Q13 12 7 20M14 12H21M18 9L21 12L18 15"/>`,
		Shape: analysis.Polyline, Hints: []string{"Draw a line along the way that the front travels: click where it begins.", "Click where the line ends."},
		Views: front.Views,
	},
	{
		Name: "line", Title: "Line", Group: analysis.Brightness, Label: "Line profile and kymograph", Key: "Shift+D", Icon: `<path d="M3 19H21M3 14H6L9 5L13 14L16 10L18 14H21"/>`,
		Shape: analysis.Polyline, Hints: []string{"Click where the line begins.", "Click where it ends."},
		Value: geometry.Distance, Views: []analysis.View{profile.View, profile.KymographView},
	},
	{
		Name: "region", Title: "Region", Group: analysis.Brightness, Label: "Region brightness", Key: "B",
		Icon:  `<path d="M4 5H20V19H4Z"/><path fill="ink" d="M12 9A3 3 0 0 1 12 15Z"/><circle cx="12" cy="12" r="3"/>`,
		Shape: analysis.Box, Hints: []string{"Click a corner of the region.", "Click the opposite corner."},
		Views: []analysis.View{brightness.View},
	},
	{
		Name: "spectrum", Title: "Vibration", Group: analysis.Vibrations, Button: "Spectrum", Label: "Spectrum of a feature", Key: "N", Icon: `<path d="M3 20H21M6 17V14M10 17V4M14 17V11M18 17V15"/>`,
		Shape: analysis.Edge, Hints: []string{"Click a spot, an edge or a speckled patch on the part that vibrates."},
		Views: slices.Concat([]analysis.View{spectrum.View}, motion.Views),
	},
	{
		Name: "map", Title: "Map", Group: analysis.Vibrations, Button: "Vibration map", Key: "Shift+N", Icon: `<path d="M4 4H20V20H4ZM12 4V20M4 12H20"/><path fill="ink" d="M12 4H20V12H12Z"/>`,
		Shape: analysis.Picture,
		Views: []analysis.View{spectrum.MapView}, Probe: "spectrum",
	},
}
