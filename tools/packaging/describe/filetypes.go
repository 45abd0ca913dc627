package main

import (
	"encoding/xml"
	"fmt"
	"os"
	"strings"
)

// fileTypesPath holds the one list of the files that every package offers to open.
const fileTypesPath = "tools/packaging/org.example.jlx.xml"

type fileType struct {
	MIME  string `xml:"type,attr"`
	Title string `xml:"comment"`
	Globs []struct {
		Pattern string `xml:"pattern,attr"`
	} `xml:"glob"`
}

// Extensions are without their dots.
func (t fileType) Extensions() (extensions []string) {
	for _, glob := range t.Globs {
		extensions = append(extensions, strings.TrimPrefix(glob.Pattern, "*."))
	}
	return extensions
}

func readFileTypes() ([]fileType, error) {
	text, err := os.ReadFile(fileTypesPath)
	if err != nil {
		return nil, err
	}
	var list struct {
		Types []fileType `xml:"mime-type"`
	}
	err = xml.Unmarshal(text, &list)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", fileTypesPath, err)
	}
	return list.Types, nil
}
