//go:build !nogui

package app

// A menu is one of those in the menu bar, in their order there.
type menu int

const (
	fileMenu menu = iota
	editMenu
	viewMenu
	playMenu
	goMenu
	findMenu
	measureMenu
	archiveMenu
	helpMenu
	menuCount
)

func (m menu) String() string {
	return [...]string{"File", "Edit", "View", "Play", "Go", "Find", "Measure", "Archive", "Help"}[m]
}

// A group is the items of a menu between two lines.
type group int

const (
	fileOpen group = iota
	fileCompare
	fileExport
	fileRecipe
	fileClose
	fileQuit

	editUndo
	editCopy
	editRange
	editFilters
	editReset
	editRate

	viewZoom
	viewLevels
	viewOverlays
	viewTimeline
	viewComparison
	viewMarks
	viewPanels
	viewScreen

	playDirection
	playSpeed
	playRepeat

	goSteps
	goPlaces
	goRange

	findEvents
	findMarkers
	findFaults
	findList

	measureScale
	measureShapes
	measureTracks
	measureFits
	measureMap
	measureResult
	measureSave

	archiveConvert
	archiveVerify
	archiveRestore

	helpAll
)

// firstGroups has that of each menu.
var firstGroups = [menuCount]group{fileOpen, editUndo, viewZoom, playDirection, goSteps, findEvents, measureScale, archiveConvert, helpAll}

func (g group) menu() menu {
	m := menuCount - 1
	for g < firstGroups[m] {
		m--
	}
	return m
}
