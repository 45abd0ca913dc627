//go:build peers

// Bench measures the program beside its peers, in one run, and prints one
// table. Run it with 'make bench', from the top of the checkout; arguments
// choose sections.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"text/tabwriter"

	"example.org/jlx/internal/base/cpu"
)

// A row is one line of the table.
type row struct {
	What, Result string
	// Ratio compares the result with a peer measured in the same run.
	Ratio string
}

type section struct {
	name, title string
	measure     func() []row
	// eachLevel runs the section once for each set of kernels. They are chosen
	// at start-up, so each run is a process of its own.
	eachLevel bool
}

var sections = []section{
	{"commands", "A frame of jlx export IN -, as a whole command on one core", measureCommands, false},
	{"peers", "Other decoders, one core, " + headlineScene, measurePeers, false},
	{"codecs", "Codecs, one core, " + headlineScene, measureCodecs, true},
	{"scenes", "The slowest other scene of a megapixel or more", measureScenes, true},
	{"sizes", "Size over all scenes, geometric mean", measureSizes, false},
	{"archives", "Archiving and repair data, by whole commands", measureArchives, false},
	{"threads", "Through the scheduler, from a file", measureThreads, false},
	{"seeks", "From a request to pixels ready for the screen, 1696×1710", measureSeeks, false},
	{"simulation", "The real scheduler on imagined machines", measureSimulation, false},
	{"stages", "Readers, filters, exports and analyses", measureStages, false},
	{"video", "A phone's slow motion: 1080p at 240 frames a second, a key frame every 120", measureVideo, false},
	{"images", "A frame of a folder of 1696×1710 images, by the processor time of whole commands on one core", measureImages, false},
	{"python", "From Python", measurePython, false},
	{"screen", "Drawing for the screen", measureScreen, false},
	{"window", "The window on a virtual screen, 2,000 frames of 1696×1710", measureWindow, false},
	{"cameras", "Four fast recordings of 1280×800 in the window, at 10,000, 12,500, 8,000 and 4,000 frames a second", measureCameras, false},
}

const childVariable = "JLX_BENCH_SECTION"

var (
	ctx     = context.Background()
	scratch string
)

func main() {
	log.SetFlags(0)
	runtime.GOMAXPROCS(runtime.NumCPU() + 3)
	debug.SetGCPercent(400)
	if name := os.Getenv(childVariable); name != "" {
		check(json.NewEncoder(os.Stdout).Encode(find(name).measure()))
		return
	}
	chosen := sections
	if len(os.Args) > 1 {
		chosen = nil
		for _, name := range os.Args[1:] {
			chosen = append(chosen, find(name))
		}
	}
	scratch = must(os.MkdirTemp("", "jlx-bench-"))
	defer os.RemoveAll(scratch)

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
	fmt.Fprintf(table, "%s, %d cores, kernels %v, %s\n", processorName(), runtime.NumCPU(), cpu.Supported(), runtime.Version())
	for _, s := range chosen {
		log.Printf("measuring %s", s.name)
		fmt.Fprintf(table, "\t\t\n%s\t\t\n", s.title)
		for _, r := range s.rows() {
			fmt.Fprintf(table, "  %s\t%s\t%s\n", r.What, r.Result, r.Ratio)
		}
		debug.FreeOSMemory()
	}
	check(table.Flush())
}

func find(name string) section {
	var names []string
	for _, s := range sections {
		if s.name == name {
			return s
		}
		names = append(names, s.name)
	}
	log.Fatalf("no section is called %q: choose from %v", name, names)
	return section{}
}

func (s section) rows() (rows []row) {
	if !s.eachLevel {
		return s.measure()
	}
	for _, level := range slices.Backward(cpu.Supported()) {
		child := exec.Command(must(os.Executable()))
		child.Env = append(os.Environ(), childVariable+"="+s.name, "JLX_CPU="+string(level))
		var part []row
		check(json.Unmarshal(output(child), &part))
		for _, r := range part {
			r.What = string(level) + ": " + r.What
			rows = append(rows, r)
		}
	}
	return rows
}

func processorName() string {
	text, _ := os.ReadFile("/proc/cpuinfo")
	if m := regexp.MustCompile(`cpu family\s*: (.*)\n.*\nmodel name\s*: (.*)`).FindSubmatch(text); m != nil {
		return fmt.Sprintf("%s (family %s)", m[2], m[1])
	}
	return runtime.GOARCH
}

func command(words []string) *exec.Cmd { return exec.Command(words[0], words[1:]...) }

// onCores holds a command to a list of cores, such as 0,1.
func onCores(cores string, words ...string) []string {
	return append([]string{"taskset", "-c", cores}, words...)
}

func output(c *exec.Cmd) []byte {
	var messages bytes.Buffer
	c.Stderr = &messages
	out, err := c.Output()
	if err != nil {
		check(fmt.Errorf("%s: %w\n%s%s", strings.Join(c.Args, " "), err, out, &messages))
	}
	return out
}

func check(err error) {
	if err != nil {
		os.RemoveAll(scratch)
		log.Fatal(err)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}
