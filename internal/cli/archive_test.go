package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
)

// An archiveStep is a command, with the status and the words that it should give.
type archiveStep struct {
	command, stdin string
	status         int
	says           string
}

func runArchiveSteps(t *testing.T, steps []archiveStep) {
	t.Helper()
	for _, step := range steps {
		var out bytes.Buffer
		status := Run(t.Context(), strings.Fields(step.command), strings.NewReader(step.stdin), &out, &out)
		if status != step.status || !strings.Contains(out.String(), step.says) {
			t.Errorf("jlx %s: status %d, want %d and %q in:\n%s", step.command, status, step.status, step.says, &out)
		}
	}
}

func enterFolderOfCameraFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	r := camerafile.Recording{Layout: frame.Layout{Width: 64, Height: 32, Bits: 8, Pixel: frame.Grey}, Frames: 20, Rate: 1000, Paint: camerafile.Scene}
	camerafile.Save(t, "a.cine", camerafile.Cine{Recording: r, First: -5})
	camerafile.Save(t, "a.ser", camerafile.SER{Recording: r})
	camerafile.Photron{Recording: r, XML: true}.SavePair(t, "b.cihx")
}

func archiveBytes(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDayOfFilesIsArchivedAndRestored(t *testing.T) {
	enterFolderOfCameraFiles(t)
	runArchiveSteps(t, []archiveStep{
		{command: "convert a.cine missing b.cihx b.mraw day", status: 1, says: "1 of 3 recordings could not be converted"},
		{command: "verify day/a.jlx day/b.jlx", says: "restores b.mraw and b.cihx byte for byte"},
		{command: "restore day/a.jlx back.cine"},
		{command: "restore day/b.jlx back.cihx", says: "back.mraw"},
		{command: "restore day/a.jlx back.cine", status: 1, says: "--force"},
		{command: "restore day/a.jlx day/a.jlx --force", status: 1, says: "is an input"},
	})
	for restored, original := range map[string]string{"back.cine": "a.cine", "back.cihx": "b.cihx", "back.mraw": "b.mraw"} {
		if !bytes.Equal(archiveBytes(t, restored), archiveBytes(t, original)) {
			t.Errorf("%s differs from %s", restored, original)
		}
	}
}

func TestConvertSaysWhatIsLostAndRefusesSlips(t *testing.T) {
	enterFolderOfCameraFiles(t)
	runArchiveSteps(t, []archiveStep{
		{command: "convert a.cine one.jlx --codec jlx", says: "frame numbers, times, the rate and metadata are lost"},
		{command: "verify one.jlx", says: "no checksums"},
		{command: "convert a.cine part.jlx --frames -2:6:2", says: "cannot restore the original: only some"},
		{command: "info part.jlx --json", says: `"frames":5,"first_frame":-2,"last_frame":6`},
		{command: "convert a.cine crop.jlx --filter crop=1,1,9,7", says: "cannot restore the original: the frames are filtered"},
		{command: "info crop.jlx", says: "crop=1,1,9,7"},
		{command: "restore crop.jlx out.cine", status: 1, says: "no original"},
		{command: "convert a.cine rate.jlx --fps 250", says: "restores a.cine"},
		{command: "info rate.jlx --json", says: `"fps":250`},
		{command: "convert a.cine a.ser --force", status: 1, says: "never replaced"},
		{command: "convert a.cine b.cihx a.ser", status: 2, says: "need a folder"},
		{command: "convert a.cine b.cihx all.jlx", status: 2, says: "need a folder"},
		{command: "convert a.cine a.ser day/", status: 2, says: "would both become"},
		{command: "convert a.cine x.jlx --codec zip", status: 2, says: "fast|small"},
	})
}

func TestDamagedFrameIsNamedAndTheRestRecovered(t *testing.T) {
	enterFolderOfCameraFiles(t)
	runArchiveSteps(t, []archiveStep{{command: "convert a.cine a.jlx --codec lx2 --frames 3:5 --parity 0"}})
	hit := archiveBytes(t, "a.jlx")
	headless := slices.Concat(make([]byte, 512), hit[512:])
	hit[len(hit)/2] ^= 1
	for path, data := range map[string][]byte{"hit.jlx": hit, "headless.jlx": headless} {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	runArchiveSteps(t, []archiveStep{
		{command: "verify hit.jlx", status: 1, says: "hit.jlx: frame 4: damaged"},
		{command: "recover hit.jlx saved.jlx", says: "saved 2 of 3 frames"},
		{command: "verify saved.jlx", says: "2 frames intact"},
		{command: "recover headless.jlx whole.jlx", says: "saved 3 of 3 frames"},
	})
}

func TestRecordTakesRawFramesFromStdin(t *testing.T) {
	t.Chdir(t.TempDir())
	const raw = "twelve bytesand so again"
	runArchiveSteps(t, []archiveStep{
		{command: "record a.jlx --size 3x2 --bits 12 --fps 50 --pixel bayer-rggb", stdin: raw, says: "2 frames"},
		{command: "export a.jlx -", says: raw},
		{command: "info a.jlx --json", says: `"bits":12,"pixel":"bayer-rggb","frames":2,"first_frame":0,"last_frame":1,"fps":50`},
		{command: "record b.jlx --size 5x1", stdin: raw, status: 1, says: "4 bytes into a frame"},
		{command: "verify b.jlx", says: "4 frames intact"},
		{command: "record a.jlx --size 3x2", stdin: raw, status: 1, says: "--force"},
		{command: "record c.jlx", status: 2, says: "--size"},
	})
}

func TestCameraFileThatIsNotWholeFailsVerification(t *testing.T) {
	t.Chdir(t.TempDir())
	r := camerafile.Recording{Layout: frame.Layout{Width: 64, Height: 32, Bits: 8, Pixel: frame.Grey}, Frames: 20, Rate: 1000, Paint: camerafile.Scene}
	camerafile.Save(t, "pair.cih", camerafile.Photron{Recording: r})
	for name, file := range map[string]camerafile.File{
		"a.cine": camerafile.Cine{Recording: r}, "a.ser": camerafile.SER{Recording: r}, "a.avi": camerafile.AVI{Recording: r},
		"a.seq": camerafile.Seq{Recording: r}, "jpeg.seq": camerafile.Seq{Recording: r, JPEG: true},
		"a.tif": camerafile.TIFF{Recording: r}, "pair.mraw": camerafile.Photron{Recording: r}.MRAW(),
	} {
		data := camerafile.Bytes(file)
		writeFile(t, name, data)
		runArchiveSteps(t, []archiveStep{{command: "verify " + name, says: "20 frames decoded"}})
		writeFile(t, name, data[:len(data)-r.Size()/4])
		runArchiveSteps(t, []archiveStep{
			{command: "verify " + name, status: 1, says: "though the 19 frames found can be decoded"},
			{command: "verify --fps 10 " + name, status: 1, says: "cut short"},
			{command: "recover --force " + name + " saved.jlx", says: "saved 19 of 19"},
			{command: "verify saved.jlx", says: "19 frames intact"},
		})
	}
	camerafile.Save(t, "unfinished.ser", camerafile.SER{Recording: r, Unfinished: true})
	camerafile.Save(t, "dropped.avi", camerafile.AVI{Recording: r, Dropped: []int{3}})
	camerafile.Save(t, "short.cih", camerafile.Photron{Recording: r, FileFormat: "AVI"})
	r.Frames--
	camerafile.Save(t, "short.avi", camerafile.AVI{Recording: r})
	runArchiveSteps(t, []archiveStep{
		{command: "verify unfinished.ser", status: 1, says: "gives no number of frames"},
		{command: "verify short.cih", status: 1, says: "19 of the 20 frames"},
		{command: "verify short.avi", status: 1, says: "19 of the 20 frames"},
		{command: "verify dropped.avi", says: "19 frames decoded"},
	})
}

func TestConvertWarnsOnlyOfAnArchiveThatGrew(t *testing.T) {
	t.Chdir(t.TempDir())
	r := camerafile.Recording{Layout: frame.Layout{Width: 128, Height: 64, Bits: 8, Pixel: frame.Grey}, Frames: 20, Rate: 1000, Paint: camerafile.Scene}
	for name, isJPEG := range map[string]bool{"jpeg.seq": true, "raw.seq": false} {
		camerafile.Save(t, name, camerafile.Seq{Recording: r, JPEG: isJPEG})
		status, messages := runCommand(t, io.Discard, "convert", name, name+".jlx")
		grew := len(archiveBytes(t, name+".jlx")) > len(archiveBytes(t, name))
		if status != 0 || grew != isJPEG || strings.Contains(messages, "larger than the original") != grew {
			t.Errorf("%s: status %d, grew %t: %s", name, status, grew, messages)
		}
	}
}

func expectSameFiles(t *testing.T, pairs map[string]string) {
	t.Helper()
	for restored, original := range pairs {
		if !bytes.Equal(archiveBytes(t, restored), archiveBytes(t, original)) {
			t.Errorf("%s differs from %s", restored, original)
		}
	}
}

func TestCompanionsGoWithTheirRecordingAndComeBack(t *testing.T) {
	enterFolderOfCameraFiles(t)
	companions := []string{"a.chd", "A.XML", "a.cine.recipe.tracks", "b.cih", "b.xml"}
	for _, name := range append(companions, "a.txt") {
		writeFile(t, name, []byte("about "+name))
	}
	if err := os.Rename("a.ser", "c.ser"); err != nil {
		t.Fatal(err)
	}
	all, _ := filepath.Glob("*")
	day, _ := os.Getwd()
	out := t.TempDir()
	runArchiveSteps(t, []archiveStep{
		{command: "convert " + strings.Join(all, " ") + " " + out + "/glob", status: 1, says: "Converted 3 of 4 recordings"},
		{command: "convert " + day + " " + out + "/folder/", says: "not recordings of their own: a.txt"},
		{command: "convert a.cine " + out + "/alone.jlx", says: "restores a.cine byte for byte, with A.XML, a.chd and a.cine.recipe.tracks"},
		{command: "convert a.cine part.jlx --frames 0:4", says: "left out of the archive: 15 of the 20 frames, A.XML, a.chd and a.cine.recipe.tracks\n"},
		{command: "restore " + out + "/glob/a.jlx back/"},
		{command: "restore " + out + "/folder/b.jlx back/"},
		{command: "restore " + out + "/alone.jlx new.cine"},
	})
	for _, name := range append(companions, "a.cine", "b.cihx", "b.mraw") {
		expectSameFiles(t, map[string]string{"back/" + name: name})
	}
	expectSameFiles(t, map[string]string{"new.cine": "a.cine", "new.XML": "A.XML", "new.chd": "a.chd", "new.cine.recipe.tracks": "a.cine.recipe.tracks"})

	// A companion that stayed behind is in the way only if it has changed.
	writeFile(t, "other.chd", []byte("newer"))
	if err := os.Remove("a.cine"); err != nil {
		t.Fatal(err)
	}
	runArchiveSteps(t, []archiveStep{
		{command: "restore " + out + "/alone.jlx ."},
		{command: "restore " + out + "/alone.jlx other.cine", status: 1, says: `other.chd already exists, and holds 5 B of text that begins "newer"`},
	})
}

func TestBatchEndsWithWhatWasLeftOut(t *testing.T) {
	enterFolderOfCameraFiles(t)
	cut := archiveBytes(t, "a.ser")
	writeFile(t, "cut.ser", cut[:len(cut)/2])
	runArchiveSteps(t, []archiveStep{{command: "convert cut.ser a.cine day", says: "2 can be restored byte for byte; something is left out of " + filepath.Join("day", "cut.jlx") + ".\n"}})
}

func TestAdviceToForceSaysWhatWouldBeLostAndNeverConcernsAnArchive(t *testing.T) {
	enterFolderOfCameraFiles(t)
	writeFile(t, "notes.png", []byte("not a picture\n"))
	const archive = "holds 20 frames of 64×32, 8-bit grey (JLX archive of "
	runArchiveSteps(t, []archiveStep{
		{command: "convert a.cine b.cihx ."},
		{command: "export a.cine out/"},
	})
	before := archiveBytes(t, "b.jlx")
	runArchiveSteps(t, []archiveStep{
		{command: "restore a.jlx b.jlx", status: 1, says: "is a JLX archive, which may be the only copy"},
		{command: "restore a.jlx b.jlx --force", status: 1, says: "never replaced"},
		{command: "restore a.jlx a.ser", status: 1, says: "holds 20 frames of 64×32, 8-bit grey (SER file of "},
		{command: "convert a.ser b.jlx", status: 1, says: "which restores b.mraw and b.cihx): choose another name, or pass --force"},
		{command: "convert a.ser b.cihx .", status: 1, says: archive},
		{command: "recover a.jlx b.jlx", status: 1, says: archive},
		{command: "record b.jlx --size 1x1", stdin: "x", status: 1, says: archive},
		{command: "export a.cine out/", status: 1, says: "holds 1 frame of 64×32, 8-bit grey (PNG file of "},
		{command: "export a.cine out/", status: 1, says: "and 19 other files"},
		{command: "export a.cine notes.png --frames 0", status: 1, says: `text that begins "not a picture"`},
		{command: "kymograph a.cine notes.png --line 1,1,20,20", status: 1, says: `text that begins "not a picture"`},
	})
	if !bytes.Equal(archiveBytes(t, "b.jlx"), before) {
		t.Error("the archive was replaced")
	}
}

func TestEachCommandRepairsAnArchiveAndSaysSo(t *testing.T) {
	t.Chdir(t.TempDir())
	r := camerafile.Recording{Layout: frame.Layout{Width: 128, Height: 64, Bits: 16, Pixel: frame.Grey}, Frames: 12, Rate: 1000, Paint: camerafile.Scene}
	camerafile.Save(t, "a.cine", camerafile.Cine{Recording: r})
	runArchiveSteps(t, []archiveStep{
		{command: "convert a.cine a.jlx --parity 10"},
		{command: "convert a.cine bare.jlx --parity 0"},
		{command: "convert a.cine x.jlx --parity 101", status: 2, says: "from 0 to 100"},
	})
	for _, name := range []string{"a", "bare"} {
		hit := archiveBytes(t, name+".jlx")
		clear(hit[:4096])
		writeFile(t, name+".hit", hit)
		writeFile(t, name+"-cut.jlx", hit[:len(hit)/2])
	}
	writeFile(t, "blank.jlx", make([]byte, 9000))
	before := archiveBytes(t, "a.hit")
	const repaired = "a.hit is damaged, and is repaired as it is read"
	runArchiveSteps(t, []archiveStep{
		{command: "info a.hit", says: "the start of the file is damaged"},
		{command: "info a-cut.jlx", says: "the start of the file is damaged"},
		{command: "info blank.jlx", status: 1, says: "damaged: the start of this JLX file is blank"},
		{command: "verify a.hit", status: 1, says: "can be repaired in full: jlx recover writes a sound copy"},
		{command: "verify bare.hit", status: 1, says: "damaged beyond repair"},
		{command: "export a.hit hit.tif", says: repaired},
		{command: "restore a.hit back.cine", says: repaired},
		{command: "recover a.hit sound.jlx --parity 10", says: "was repaired for this copy"},
		{command: "verify sound.jlx", says: "restores a.cine byte for byte"},
		{command: "recover a-cut.jlx saved.jlx", says: "damaged frame"},
	})
	expectSameFiles(t, map[string]string{"back.cine": "a.cine"})
	if !bytes.Equal(archiveBytes(t, "a.hit"), before) {
		t.Error("the input was changed")
	}
}
