package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/windows"

	"example.org/jlx/container"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/testkit/fixture"
)

// copyCine puts a real recording at each path, and returns its bytes.
func copyCine(t *testing.T, from string, paths ...string) []byte {
	t.Helper()
	cine := contentOf(t, from)
	for _, path := range paths {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		writeFile(t, path, cine)
	}
	return cine
}

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// inFolderWithCines moves into a new folder that has a real recording under each name.
func inFolderWithCines(t *testing.T, names ...string) (cine []byte) {
	from := fixture.Shared(t, "formats", "cine", "v9_8bit.cine")
	t.Chdir(t.TempDir())
	return copyCine(t, from, names...)
}

func mustRefuse(t *testing.T, says string, args ...string) {
	t.Helper()
	if status, messages := runCommand(t, io.Discard, args...); status == statusDone || !strings.Contains(messages, says) {
		t.Errorf("%q: status %d and %q, want %q", args, status, messages, says)
	}
}

func namesHere(t *testing.T) string {
	names, err := filepath.Glob("*")
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(names, " ")
}

// hold opens a file as another program might.
func hold(t *testing.T, path string, access, sharing uint32) (release func()) {
	t.Helper()
	handle, err := windows.CreateFile(windows.StringToUTF16Ptr(path), access, sharing, nil, windows.OPEN_EXISTING, 0, 0)
	if err != nil {
		t.Fatal(err)
	}
	f := os.NewFile(uintptr(handle), path)
	release = func() { _ = f.Close() }
	t.Cleanup(release)
	return release
}

func TestWildcardsNeedNoShell(t *testing.T) {
	cine := inFolderWithCines(t, "a.cine", "B[1].CINE")
	mustRun(t, "convert", "*.cine", `out\`)
	if said := mustRun(t, "verify", `OUT\*.jlx`); bytes.Count(said, []byte("\n")) != 2 {
		t.Errorf("verify says %s", said)
	}
	mustRun(t, "restore", `out\b[1]*`, `came back"`)
	if !bytes.Equal(contentOf(t, `came back\B[1].CINE`), cine) {
		t.Error("the restored file differs")
	}
	mustRun(t, "export", "a.cine", `frames\`)
	if !bytes.Equal(mustRun(t, "export", `frames\*.PNG`, "-"), mustRun(t, "export", "a.cine", "-")) {
		t.Error("the images that a pattern matches are not the recording")
	}
	mustRefuse(t, "no file matches", "info", "*.mraw")
}

func TestEveryKindOfPathIsReadAndWritten(t *testing.T) {
	from := fixture.Shared(t, "formats", "cine", "v9_8bit.cine")
	top, samples := t.TempDir(), mustRun(t, "export", from, "-")
	t.Chdir(top)
	drive := filepath.VolumeName(top)
	long := strings.Repeat(`\`+strings.Repeat("long ", 12)+"name", 5)
	folders := map[string]string{
		"not ASCII": top + `\Prüfstand 高速 🎥`, "long": top + long, "long and relative": "near" + long, "extended": `\\?\` + top + `\extended` + long,
		"from the drive's top": top[len(drive):] + `\rooted`, "in the drive's working folder": drive + "working", "slashes": filepath.ToSlash(top) + "/slashes",
	}
	if share := os.Getenv("JLX_TEST_SHARE"); share != "" {
		folders["share"] = share
	}
	for kind, folder := range folders {
		t.Run(kind, func(t *testing.T) {
			cine := copyCine(t, from, folder+`\Schuß.cine`)
			mustRun(t, "convert", folder+`\*.cine`, folder+`\out\`)
			mustRun(t, "restore", folder+`\out\Schuß.jlx`, folder+`\back\`)
			mustRun(t, "export", folder+`\out\Schuß.jlx`, folder+`\frames\`)
			if !bytes.Equal(contentOf(t, folder+`\back\Schuß.cine`), cine) || !bytes.Equal(mustRun(t, "export", folder+`\frames\*.png`, "-"), samples) {
				t.Error("the recording did not come back")
			}
			mustRefuse(t, "already exists", "convert", folder+`\Schuß.cine`, folder+`\out\SCHUß.JLX`)
		})
	}
}

func TestForbiddenNamesAreRefusedAndLeaveNothing(t *testing.T) {
	inFolderWithCines(t, "a.cine")
	for _, out := range []string{"nul.png", "CON.tif", `aux\`, `com1.gif`, "12:30.png", "why?.png", `day.\`, `frames\a|%03d.png`, "a.cine:hidden.png"} {
		mustRefuse(t, "Windows", "export", "a.cine", out, "--force", "--frames", "237439")
	}
	for _, out := range []string{"nul", "prn.jlx", "a.cine:b.jlx", `out" --force\`} {
		mustRefuse(t, "Windows", "convert", "a.cine", out, "--force")
	}
	if names := namesHere(t); names != "a.cine" {
		t.Errorf("the folder holds %s", names)
	}
}

func TestInputIsKnownByEverySpelling(t *testing.T) {
	inFolderWithCines(t, "a.cine")
	mustRun(t, "export", "a.cine", "Stack.tif")
	mustRun(t, "convert", "a.cine", "a.jlx")
	stack, archive := contentOf(t, "Stack.tif"), contentOf(t, "a.jlx")
	whole, _ := filepath.Abs("STACK.TIF")
	for _, out := range []string{"STACK.TIF", "stack.tif", `.\none\..\stack.TIF`, whole, `\\?\` + whole, filepath.VolumeName(whole) + "stack.tif"} {
		mustRefuse(t, "is an input", "export", "Stack.tif", out, "--force", "--display")
	}
	mustRefuse(t, "is an input", "convert", "a.jlx", "A.JLX", "--force", "--codec", "small")
	mustRefuse(t, "never replaced", "convert", "a.jlx", "a.jlx.", "--force", "--codec", "small")
	if !bytes.Equal(contentOf(t, "Stack.tif"), stack) || !bytes.Equal(contentOf(t, "a.jlx"), archive) {
		t.Error("an input has changed")
	}
}

func TestFilesThatAnotherProgramHolds(t *testing.T) {
	inFolderWithCines(t, "a.cine")
	const held = "another program has it open"
	release := hold(t, "a.cine", windows.GENERIC_WRITE, 0)
	mustRefuse(t, "a.cine: "+held, "info", "a.cine")
	release()
	hold(t, "a.cine", windows.GENERIC_WRITE|windows.DELETE, windows.FILE_SHARE_READ)
	mustRun(t, "info", "a.cine")

	writeFile(t, "out.tif", []byte("old"))
	release = hold(t, "out.tif", windows.GENERIC_READ, windows.FILE_SHARE_READ)
	mustRefuse(t, "out.tif: "+held, "export", "a.cine", "out.tif", "--force")
	if names := namesHere(t); names != "a.cine out.tif" || string(contentOf(t, "out.tif")) != "old" {
		t.Errorf("the folder holds %s, or the old file has changed", names)
	}
	// A virus scanner lets go soon.
	time.AfterFunc(20*time.Millisecond, release)
	if err := atomicfile.WriteFile("out.tif", []byte("new"), atomicfile.Policy{Force: true}); err != nil {
		t.Error(err)
	}
}

func TestOpenRecordingCanBeRenamedAndReplaced(t *testing.T) {
	inFolderWithCines(t, "a.cine")
	mustRun(t, "convert", "a.cine", "a.jlx")
	src, err := container.Open("a.jlx")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Rename("a.jlx", "b.jlx"); err != nil {
		t.Error(err)
	}
	mustRun(t, "convert", "a.cine", "b.jlx", "--force", "--codec", "small")
	src.Close()
	if codec := decodeJSON[description](t, mustRun(t, "info", "b.jlx", "--json")).Codec; codec != "small" || namesHere(t) != "a.cine b.jlx" {
		t.Errorf("the codec is %s, and the folder holds %s", codec, namesHere(t))
	}
}

func TestFolderWithAnIconOfItsOwnIsWritable(t *testing.T) {
	folder := t.TempDir()
	if err := os.Chmod(folder, 0o555); err != nil {
		t.Fatal(err)
	}
	defer os.Chmod(folder, 0o777)
	if !atomicfile.IsWritable(folder) || atomicfile.IsWritable(folder+`\gone`) {
		t.Error("the read-only mark counts, or a missing folder does")
	}
}
