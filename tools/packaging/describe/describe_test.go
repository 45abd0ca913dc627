package main

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"image/png"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

func TestNoticesCoverAllThatTheProgramHolds(t *testing.T) {
	const tags = "migrated_fynedo"
	var notices strings.Builder
	if err := writeNotices(&notices, tags, nil); err != nil {
		t.Fatal(err)
	}
	want := []string{
		"Go: LICENSE\n" + strings.Repeat("=", 78) + "\n\nCopyright 2009 The Go Authors",
		"Marcus Geelnard",   // GLFW
		"Jasper St. Pierre", // Wayland's protocols
		"Khronos Group", "Bigelow & Holmes", "SIL OPEN FONT LICENSE", "Copyright 2015 Google Inc.", "Cephes",
	}
	packages, err := listPackages(tags)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range packages {
		if p.Module != nil && !p.Module.Main {
			want = append(want, "\n"+p.Module.Path+" "+p.Module.Version+": ")
		}
	}
	for _, text := range want {
		if !strings.Contains(notices.String(), text) {
			t.Errorf("the notices lack %q", text)
		}
	}
}

func TestPackageWithoutALicenceIsRefused(t *testing.T) {
	p := listedPackage{ImportPath: "example.org/bare", Dir: t.TempDir()}
	p.Module = &listedModule{Dir: p.Dir}
	if err := p.addNotices(map[string]string{}); err == nil {
		t.Error("it was taken")
	}
}

func TestEveryPackageOffersTheSameFileTypes(t *testing.T) {
	t.Chdir(fixture.Root(t))
	for path, want := range map[string][]string{
		"org.example.jlx.desktop": {"MimeType=video/x-jlx;video/x-phantom-cine;", ";video/x-photron;"},
		"windows/installer.nsi":   {"${MACRO} jlx\n", "${MACRO} cine\n", "${MACRO} mraw\n"},
		"macos/Info.plist":        {"<string>jlx</string></array>", "<string>cihx</string><string>mraw</string>"},
	} {
		var filled bytes.Buffer
		if err := fill(&filled, "tools/packaging/"+path); err != nil {
			t.Fatal(err)
		}
		for _, text := range want {
			if !strings.Contains(filled.String(), text) {
				t.Errorf("%s lacks %q", path, text)
			}
		}
		if strings.HasSuffix(path, ".plist") {
			if err := xml.Unmarshal(filled.Bytes(), &struct{}{}); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

func TestWindowsIconsDirectoryLeadsToItsPictures(t *testing.T) {
	t.Chdir(fixture.Root(t))
	var out bytes.Buffer
	if err := writeICO(&out); err != nil {
		t.Fatal(err)
	}
	file := out.Bytes()
	for i, side := range []int{16, 24, 32, 48, 64, 256} {
		entry := file[6+16*i:]
		size, offset := binary.LittleEndian.Uint32(entry[8:]), binary.LittleEndian.Uint32(entry[12:])
		picture, err := png.Decode(bytes.NewReader(file[offset:][:size]))
		if err != nil || picture.Bounds().Dx() != side || entry[0] != byte(side) {
			t.Errorf("entry %d has no picture of %d pixels (%v)", i, side, err)
		}
	}
}
