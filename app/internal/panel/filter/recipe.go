//go:build !nogui

package filter

import (
	"errors"
	"io/fs"
	"path/filepath"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// addRecipeActions returns those that the panel has buttons for.
func (p *panel) addRecipeActions() (save, apply, reset *action.Action) {
	save = p.Actions.Add(action.Action{Label: "Save recipe as…", Group: action.FileRecipe, Keys: []string{"Ctrl+S"}, Run: p.askToSaveRecipe})
	apply = p.Actions.Add(action.Action{Label: "Apply recipe…", Group: action.FileRecipe, Run: p.askToApplyRecipe})
	reset = p.Actions.Add(action.Action{Label: "Reset range, filters and display", Group: action.EditReset, Run: func() { p.ws.Leader.Reset() }})
	return save, apply, reset
}

func (p *panel) askToSaveRecipe() {
	r := p.ws.Leader
	p.Files.Choose(chooser.Request{Kind: chooser.Save, Title: "Save recipe as", Folder: r.OutputFolder, Name: "recipe.json"}, func(paths []string) {
		path := paths[0]
		if filepath.Ext(path) == "" {
			path += ".json"
		}
		p.writeRecipe(r, path, false)
	})
}

func (p *panel) writeRecipe(r *workspace.Recording, path string, force bool) {
	saved := path
	if !r.Recipe().IsOneFile() {
		saved += ", with its tracks in " + filepath.Base(recipe.TracksPath(path))
	}
	r.WriteRecipe(path, force, func(err error) {
		switch {
		case errors.Is(err, fs.ErrExist) && !force:
			p.Files.AskToReplace(path, func() { p.writeRecipe(r, path, true) })
		case err != nil:
			p.ws.Fail(err)
		default:
			p.ws.Notify("Saved " + saved + ". Apply recipe, in the File menu, uses it on other recordings.")
		}
	})
}

func (p *panel) askToApplyRecipe() {
	r := p.ws.Leader
	p.Files.Choose(chooser.Request{Kind: chooser.Open, Title: "Apply recipe"}, func(paths []string) {
		if r.IsLeader() {
			p.ws.ApplyRecipe(paths[0], func() {
				p.ws.Notify("Applied " + filepath.Base(paths[0]) + ". " + action.KeyText("Ctrl+Z") + " takes it back.")
			})
		}
	})
}
