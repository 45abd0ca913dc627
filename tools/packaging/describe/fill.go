package main

import (
	"io"
	"strings"
	"text/template"

	"example.org/jlx/internal/base/version"
)

// fill writes a package's template with the release and the file types put in.
func fill(w io.Writer, path string) error {
	page, err := template.ParseFiles(path)
	if err != nil {
		return err
	}
	types, err := readFileTypes()
	if err != nil {
		return err
	}
	return page.Execute(w, struct {
		Version string
		// Commas is the version as Windows's resources have it: 1,2,3,0.
		Commas string
		Types  []fileType
	}{version.Number, strings.ReplaceAll(version.Number, ".", ",") + ",0", types})
}
