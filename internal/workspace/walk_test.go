package workspace

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/testkit/camerafile"
)

// Three windows come and go on a pair and its archive, while the folder is sometimes
// read-only. Every marker that was made and not removed is on every file.
func TestRandomEditsToFilesOfOneNameAreAllKept(t *testing.T) {
	for seed := range uint64(12) {
		newUser(t)
		random, folder := rand.New(rand.NewPCG(seed, 1)), t.TempDir()
		header := camerafile.Photron{Recording: take(1, 1000)}.SavePair(t, filepath.Join(folder, "shot.cih"))
		names, kept := []string{header, filepath.Join(folder, "shot.mraw")}, make([]string, 20)
		var windows [3]*client
		for step := range kept {
			i := random.IntN(len(windows))
			if windows[i] == nil {
				windows[i] = view(t, names[random.IntN(len(names))])
			}
			c := windows[i]
			if markers := c.Leader.Markers(); len(markers) > 0 && random.IntN(4) == 0 {
				index := markers[random.IntN(len(markers))].Index
				c.Leader.RemoveMarker(index)
				kept[index] = ""
			} else {
				kept[step] = fmt.Sprint(step)
				c.mark(step, kept[step])
			}
			c.settle()
			switch choice := random.IntN(8); {
			case choice < 3:
				c.Close()
				windows[i] = nil
			case choice == 3:
				check(t, os.Chmod(folder, []os.FileMode{0o555, 0o755}[random.IntN(2)]))
			case choice == 4 && len(names) == 2:
				check(t, os.Chmod(folder, 0o755))
				names = append(names, filepath.Join(folder, "shot.jlx"))
				_, err := c.ConvertFile(t.Context(), Request{Name: header}, names[2], archive.Options{})
				check(t, err)
			}
		}
		check(t, os.Chmod(folder, 0o755))
		for _, name := range names {
			expectWork(t, name, strings.Join(strings.Fields(strings.Join(kept, " ")), " "))
		}
	}
}
