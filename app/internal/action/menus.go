//go:build !nogui

package action

// A Menu is one of those in the menu bar, in their order there.
type Menu int

// The menus.
const (
	FileMenu Menu = iota
	EditMenu
	ViewMenu
	PlayMenu
	GoMenu
	MeasureMenu
	ShotsMenu
	ArchiveMenu
	HelpMenu
	MenuCount
)

func (m Menu) String() string {
	return [...]string{"File", "Edit", "View", "Play", "Go", "Measure", "Shots", "Archive", "Help"}[m]
}

// A Group is the items of a menu between two lines.
type Group int

// The groups, in their order in the menus.
const (
	FileOpen Group = iota
	FileCompare
	FileSensors
	FileExport
	FileRecipe
	FileCache
	FileClose
	FileQuit

	EditUndo
	EditCopy
	EditRange
	EditMarkers
	EditFilters
	EditReset
	EditRate

	ViewZoom
	ViewLevels
	ViewOverlays
	ViewMarks
	ViewTimeline
	ViewComparison
	ViewPanels
	ViewScreen

	PlayDirection
	PlaySpeed
	PlayRepeat

	GoSteps
	GoPlaces
	GoRange
	GoFinds

	MeasureScale
	MeasureShapes
	MeasureTracks
	MeasureFits
	MeasureMap
	MeasureResult
	MeasureSave

	ShotsBrowse
	ShotsGo
	ShotsReview
	ShotsAll

	ArchiveConvert
	ArchiveVerify
	ArchiveRestore

	HelpAll
)

// firstGroups has that of each menu.
var firstGroups = [MenuCount]Group{FileOpen, EditUndo, ViewZoom, PlayDirection, GoSteps, MeasureScale, ShotsBrowse, ArchiveConvert, HelpAll}

func (g Group) menu() Menu {
	m := MenuCount - 1
	for g < firstGroups[m] {
		m--
	}
	return m
}
