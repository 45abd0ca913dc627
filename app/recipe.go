//go:build !nogui

package app

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"time"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
)

func addUndo(w *window) {
	history := recipe.NewHistory(recipe.Recipe{})
	w.opened.add(func(d *document) { history = recipe.NewHistory(d.recipe) })
	travelling := false
	w.edited.add(func(e edit) {
		switch {
		case travelling:
		case e.name == "":
			history.Amend(e.doc.recipe)
		default:
			history.Record(e.name, e.doc.recipe, time.Now())
		}
	})
	travel := func(label string, name func(*recipe.History) string, move func(*recipe.History) bool, keys ...string) {
		w.addAction(action{label: label, group: editUndo, keys: keys,
			enabled: func() bool { return name(history) != "" },
			detail:  func() string { return strings.ToLower(name(history)) },
			run: func() {
				move(history)
				travelling = true
				w.doc.replace("", history.Current())
				travelling = false
			}})
	}
	travel("Undo", (*recipe.History).UndoName, (*recipe.History).Undo, "Ctrl+Z")
	travel("Redo", (*recipe.History).RedoName, (*recipe.History).Redo, "Ctrl+Shift+Z", "Ctrl+Y")
}

// addRecipeActions returns those that the Filters panel has buttons for.
func (w *window) addRecipeActions() (save, apply, reset *action) {
	save = w.addAction(action{label: "Save recipe as…", group: fileRecipe, keys: []string{"Ctrl+S"}, run: func() { w.doc.askToSaveRecipe() }})
	apply = w.addAction(action{label: "Apply recipe…", group: fileRecipe, run: func() { w.doc.askToApplyRecipe() }})
	reset = w.addAction(action{label: "Reset range, filters and display", group: editReset, run: func() {
		w.doc.edit("Reset", func(r *recipe.Recipe) { *r = recipe.Recipe{Recording: r.Recording, Rate: r.Rate, Marks: r.Marks} })
	}})
	return save, apply, reset
}

func (d *document) askToSaveRecipe() {
	d.w.choose(chooser.Request{Kind: chooser.Save, Title: "Save recipe as", Folder: d.outputFolder(), Name: "recipe.json"}, func(paths []string) {
		path := paths[0]
		if filepath.Ext(path) == "" {
			path += ".json"
		}
		d.writeRecipe(path, atomicfile.Policy{Inputs: d.inputs()})
	})
}

func (d *document) writeRecipe(path string, policy atomicfile.Policy) {
	w, r := d.w, d.recipe
	w.spawn(func() func() {
		err := r.Write(path, policy)
		return func() {
			switch {
			case errors.Is(err, fs.ErrExist) && !policy.Force:
				policy.Force = true
				w.askToReplace(path, func() { d.writeRecipe(path, policy) })
			case err != nil:
				w.fail(err)
			default:
				w.notify("Saved " + path + ". Apply it to other recordings here, or with --recipe.")
			}
		}
	})
}

func (d *document) askToApplyRecipe() {
	d.w.choose(chooser.Request{Kind: chooser.Open, Title: "Apply recipe"}, func(paths []string) {
		if d.isClosed() {
			return
		}
		d.background(func(context.Context, *streams) func() {
			r, err := recipe.Read(paths[0])
			return func() {
				d.w.fail(err)
				if err == nil {
					d.applyRecipe(r)
					d.w.notify("Applied " + filepath.Base(paths[0]) + ". " + keyText("Ctrl+Z") + " takes it back.")
				}
			}
		})
	})
}

func (d *document) applyRecipe(r recipe.Recipe) {
	if _, err := r.Frames.Resolve(d.info()); err != nil {
		d.w.warn("The recipe's range was left out. " + sentence(err))
		r.Frames = selection.Frames{}
	}
	d.replace("Recipe", r.ApplyTo(d.recipe, d.streams.source.Info()))
}
