//go:build !nogui

package app

// features returns those of a new window. Each may call addAction, promote,
// addTab, addTool, addOverlay and addTimelineLayer, and add to the hooks. No
// document is open yet.
func features() []func(*window) {
	return []func(*window){
		addComparePanel, addConvert, addDisplayPanel, addExport, addOverlays,
		addFilterPanel, addFind, addInfoPanel, addMeasure, addUndo,
		addRestore, addVerify,
	}
}

// A hook is a list of listeners, called in the order in which they were added.
type hook[T any] []func(T)

func (h *hook[T]) add(listener func(T)) { *h = append(*h, listener) }

func (h hook[T]) call(event T) {
	for _, listener := range h {
		listener(event)
	}
}

// hooks tell features what happens to the open document.
type hooks struct {
	// opened comes when window.doc is set, before its first picture.
	opened hook[*document]
	// closing comes while it is still set. Its jobs are cancelled afterwards.
	closing hook[*document]
	// edited follows every change to the recipe.
	edited hook[edit]
	// restreamed comes when changed filters or a changed rate have taken effect.
	restreamed hook[*document]
	// frameShown comes when document.shown or the player's state has changed,
	// up to 60 times a second: be quick, and do not allocate.
	frameShown hook[*document]
	// compared comes when document.comparison begins, changes or ends.
	compared hook[*document]
}
