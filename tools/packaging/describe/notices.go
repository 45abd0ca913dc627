package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/image/font/sfnt"
)

// A listedPackage is what go list says of a package.
type listedPackage struct {
	ImportPath, Dir, Root string
	EmbedFiles            []string
	Module                *listedModule
}

type listedModule struct {
	Path, Version, Dir string
	Main               bool
}

var (
	licenceName  = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents|unlicense)([-_][\w-]+)?(\.txt|\.md)?$`)
	commentBlock = regexp.MustCompile(`(?s:/\*.*?\*/)|(?m:(?:^//.*\n)+)`)
)

// outOfTheWay has the notices that lie neither in a package's folder nor above it, as patterns from that folder.
var outOfTheWay = map[string][]string{
	"github.com/go-gl/gl/v2.1/gl":             {"package.go"},
	"github.com/go-gl/glfw/v3.4/glfw":         {"glfw/LICENSE.md", "glfw/include/*-protocol-code.h"},
	"golang.org/x/image/font/gofont/gomedium": {"../ttfs/README"},
	"gonum.org/v1/gonum/floats":               {"../THIRD_PARTY_LICENSES/*"},
}

// writeNotices writes the licences of all that a build with those tags holds, on the
// system that the environment names. Others are files for what is no Go package.
func writeNotices(w io.Writer, tags string, others []string) error {
	packages, err := listPackages(tags)
	if err != nil {
		return err
	}
	files := map[string]string{}
	for _, p := range packages {
		err = p.addNotices(files)
		if err != nil {
			return err
		}
	}
	for _, path := range others {
		files[filepath.Base(filepath.Dir(path))+": "+filepath.Base(path)] = path
	}
	var out strings.Builder
	out.WriteString("JLX Player is built with the work of others. These are their notices and licences.\n")
	rule := strings.Repeat("=", 78)
	for _, title := range slices.Sorted(maps.Keys(files)) {
		text, err := readNotice(files[title])
		if err != nil {
			return fmt.Errorf("%s: %w", title, err)
		}
		fmt.Fprintf(&out, "\n%s\n%s\n%[1]s\n\n%[3]s\n", rule, title, strings.Trim(text, "\r\n"))
	}
	_, err = io.WriteString(w, out.String())
	return err
}

func listPackages(tags string) (packages []listedPackage, err error) {
	list := exec.Command("go", "list", "-deps", "-json=ImportPath,Dir,Root,EmbedFiles,Module", "-tags", tags, "example.org/jlx")
	list.Stderr = os.Stderr
	out, err := list.Output()
	for decoder := json.NewDecoder(bytes.NewReader(out)); err == nil && decoder.More(); {
		var p listedPackage
		err = decoder.Decode(&p)
		packages = append(packages, p)
	}
	return packages, err
}

// addNotices adds the paths of the package's notices, by their titles.
func (p listedPackage) addNotices(files map[string]string) error {
	if p.ImportPath == "runtime" {
		// Some systems' packages move Go's own copy. What it vendors has the same text.
		licences := append(licencesIn(p.Root), filepath.Join(p.Root, "src/vendor/golang.org/x/net/LICENSE"))
		files["Go: LICENSE"] = licences[0]
	}
	if p.Module == nil || p.Module.Main {
		return nil
	}
	var paths []string
	for dir := p.Dir; len(dir) >= len(p.Module.Dir); dir = filepath.Dir(dir) {
		paths = append(paths, licencesIn(dir)...)
	}
	if len(paths) == 0 {
		return fmt.Errorf("%s has no licence, so it cannot be shipped", p.ImportPath)
	}
	for _, name := range p.EmbedFiles {
		if path := filepath.Join(p.Dir, name); isFont(path) {
			paths = append(append(paths, path), licencesIn(filepath.Dir(path))...)
		}
	}
	for _, pattern := range outOfTheWay[p.ImportPath] {
		matches, err := filepath.Glob(filepath.Join(p.Dir, pattern))
		if len(matches) == 0 {
			return cmp.Or(err, fmt.Errorf("%s no longer has %s", p.ImportPath, pattern))
		}
		paths = append(paths, matches...)
	}
	for _, path := range paths {
		files[p.Module.Path+" "+p.Module.Version+": "+filepath.ToSlash(path[len(p.Module.Dir)+1:])] = path
	}
	return nil
}

func licencesIn(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.IsDir() && licenceName.MatchString(entry.Name()) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

func isFont(path string) bool { return filepath.Ext(path) == ".ttf" || filepath.Ext(path) == ".otf" }

// readNotice returns a font's copyright, the comment with a source file's, or else the whole file.
func readNotice(path string) (string, error) {
	file, err := os.ReadFile(path)
	switch {
	case err != nil:
		return "", err
	case isFont(path):
		font, err := sfnt.Parse(file)
		if err != nil {
			return "", err
		}
		return font.Name(nil, sfnt.NameIDCopyright)
	case filepath.Ext(path) == ".go" || filepath.Ext(path) == ".h":
		for _, comment := range commentBlock.FindAllString(string(file), -1) {
			if strings.Contains(comment, "Copyright") {
				return comment, nil
			}
		}
		return "", fmt.Errorf("%s names no copyright", path)
	}
	return string(file), nil
}
