package main

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeBlock   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	link        = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
	commandLine = regexp.MustCompile(`(?m)(?:^|\| |do |build/)jlx( [a-z]+ )?([^|#\n]*)`)
	flagName    = regexp.MustCompile(`--[a-z-]+`)
)

func readText(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// glob returns the names that match the patterns, with slashes.
func glob(t *testing.T, patterns ...string) (names []string) {
	t.Helper()
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern)
		if len(matches) == 0 {
			t.Fatalf("nothing matches %s", pattern)
		}
		for _, name := range matches {
			names = append(names, filepath.ToSlash(name))
		}
	}
	return names
}

func manualPages(t *testing.T) []string { return glob(t, "README.md", "docs/*.md", "docs/codecs/*.md") }

func prose(t *testing.T, page string) string {
	return codeBlock.ReplaceAllString(readText(t, page), "")
}

// anchors returns the names that GitHub gives a page's headings.
func anchors(t *testing.T, page string) (names []string) {
	for _, h := range heading.FindAllStringSubmatch(prose(t, page), -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
	}
	return names
}

func TestManualsLinksLeadSomewhere(t *testing.T) {
	linked := map[string]bool{}
	for _, page := range manualPages(t) {
		for _, l := range link.FindAllStringSubmatch(prose(t, page), -1) {
			target, anchor := page, l[2]
			if l[1] != "" {
				target = path.Join(path.Dir(page), l[1])
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.Contains(anchors(t, target), anchor) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
	for _, name := range glob(t, "docs/codecs/*.md", "assets/*.png") {
		if !linked[name] && name != "assets/icon.png" {
			t.Errorf("no page leads to %s", name)
		}
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	readme := readText(t, "README.md")
	for _, page := range glob(t, "docs/*.md") {
		if !strings.Contains(readme, "]("+page+")") {
			t.Errorf("README.md does not list %s", page)
		}
	}
}

func TestManualsExamplesUseRealCommandsAndFlags(t *testing.T) {
	api, examples := strings.Split(readText(t, "api.txt"), "\n"), 0
	exists := func(words string) bool { return slices.Contains(api, "command: "+words) }
	for _, page := range manualPages(t) {
		for _, block := range codeBlock.FindAllStringSubmatch(readText(t, page), -1) {
			if block[1] != "sh" && block[1] != "bat" {
				continue
			}
			for _, line := range commandLine.FindAllStringSubmatch(block[2], -1) {
				examples++
				command := strings.TrimSpace("jlx" + line[1])
				if !exists(command) {
					t.Errorf("%s: there is no %s", page, command)
				}
				for _, flag := range flagName.FindAllString(line[2], -1) {
					if !exists(command+" "+flag) && !exists("jlx "+flag) {
						t.Errorf("%s: %s has no %s", page, command, flag)
					}
				}
			}
		}
	}
	if examples == 0 {
		t.Error("no example was found")
	}
}
