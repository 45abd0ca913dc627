package cli

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"image/png"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestSignalPrintsPlainCSVOrWhatTheFileHolds(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "load.csv", []byte("Versuch 4\nZeit;Kraft;Weg\nms;kN;mm\n-0,5;1,25;3\n0;;4\n0,5;1e20;5\n"))
	if got := string(mustRun(t, "signal", "load.csv")); got != "time_s,Kraft,Weg\n-0.0005,1.25,3\n0,,4\n0.0005,1e+20,5\n" {
		t.Error(got)
	}
	got := decodeJSON[struct {
		Channels, Units []string
		Samples         int
		First           float64 `json:"first_time_s"`
		Interval        float64 `json:"interval_s"`
	}](t, mustRun(t, "signal", "load.csv", "--json"))
	if fmt.Sprint(got) != "{[Kraft Weg] [kN mm] 3 -0.0005 0.0005}" {
		t.Error(got)
	}
}

func TestChannelNamesStayTextInCSV(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "load.csv", []byte("Time (s),=1+1,+A,-A,@SUM(A1),\"a,\"\"b\"\"\"\n0,1,1,1,1,1\n1,2,2,2,2,2\n"))
	rows, err := csv.NewReader(bytes.NewReader(mustRun(t, "signal", "load.csv"))).ReadAll()
	if err != nil || !slices.Equal(rows[0], []string{"time_s", "'=1+1", "'+A", "'-A", "'@SUM(A1)", `a,"b"`}) {
		t.Errorf("%q, %v", rows, err)
	}
}

func TestSignalIsFilteredToItsClassWithoutDelay(t *testing.T) {
	// Two passes of a Butterworth filter halve a wave at the design frequency.
	const rate, design = 10_000, 125
	wave := func(i int) float64 { return math.Sin(2 * math.Pi * design * float64(i) / rate) }
	text := []byte("F\n")
	for i := range 2000 {
		text = fmt.Appendln(text, wave(i))
	}
	t.Chdir(t.TempDir())
	writeFile(t, "load.csv", text)
	rows, _ := csv.NewReader(bytes.NewReader(mustRun(t, "signal", "load.csv", "--rate", "10kHz", "--cfc", "60"))).ReadAll()
	for i := 500; i < 1500; i++ {
		if got, err := strconv.ParseFloat(rows[1+i][1], 64); err != nil || math.Abs(got-wave(i)/2) > 1e-6 {
			t.Fatalf("sample %d is %v, want %v", i, got, wave(i)/2)
		}
	}
}

func TestSignalMessagesNameTheFileAndTheWayOut(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "bare.csv", []byte("F\n3\n1\n2\n"))
	writeFile(t, "slow.csv", []byte("Time,F\n0,3\n1,1\n2,2\n"))
	const export = "export gen:demo,size=96x64,frames=4 out.png --frames 0:0 --display --force"
	for command, want := range map[string]struct {
		status int
		says   string
	}{
		"signal gone.csv":                                {statusFailed, "gone.csv"},
		"signal bare.csv":                                {statusUsage, "bare.csv has no column of times, and states no sample rate: give its samples a second with --rate"},
		"signal slow.csv":                                {statusDone, "taken to be seconds; --time-unit"},
		"signal slow.csv --cfc 60":                       {statusUsage, "slow.csv: F: CFC 60 needs at least 300"},
		"signal slow.csv --cfc 60 --time-unit ms":        {statusDone, ""},
		"info slow.csv":                                  {statusFailed, "slow.csv is a sensor file"},
		export + " --signal gone.csv":                    {statusFailed, "gone.csv is missing"},
		export + " --signal bare.csv":                    {statusUsage, "--signal-rate"},
		export + " --signal-offset 1ms":                  {statusUsage, "need --signal"},
		export + " --signal slow.csv --overlay time":     {statusDone, "unless --overlay lists plot"},
		export + " --signal slow.csv --signal-offset 9s": {statusDone, "no frame falls in that time"},
	} {
		if status, messages := runCommand(t, new(bytes.Buffer), strings.Fields(command)...); status != want.status || !strings.Contains(messages, want.says) {
			t.Errorf("%q: status %d and %q, want %d and %q", command, status, messages, want.status, want.says)
		}
	}
}

func TestSignalOffsetMovesTheCurveInAnExport(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, zero := range map[string]int{"early.csv": 0, "late.csv": 8} {
		writeFile(t, name, fmt.Appendf(nil, "Time (ms),F\n%d,0\n%d,5\n%d,0\n", zero-2, zero, zero+2))
	}
	picture := func(flags ...string) []byte {
		mustRun(t, append([]string{"export", "gen:demo,size=320x200,frames=40", "out.png", "--frames", "0:0", "--display", "--force"}, flags...)...)
		data, err := os.ReadFile("out.png")
		if _, wrong := png.Decode(bytes.NewReader(data)); err != nil || wrong != nil {
			t.Fatal(err, wrong)
		}
		return data
	}
	early := picture("--signal", "early.csv")
	if bytes.Equal(early, picture()) || bytes.Equal(early, picture("--signal", "early.csv", "--signal-offset", "1ms")) {
		t.Error("the curve is missing, or does not move")
	}
	if !bytes.Equal(early, picture("--signal", "late.csv", "--signal-offset", "-8ms")) {
		t.Error("the offset is not added to the file's times")
	}
}

func TestExportNamesAMissingSensorFileOfItsRecipeAndGoesOn(t *testing.T) {
	t.Chdir(t.TempDir())
	mustRun(t, "convert", "gen:demo,size=96x64,frames=4", "shot.jlx")
	writeFile(t, "here.csv", []byte("Time (s),F\n-1,0\n1,5\n"))
	writeFile(t, "shot.json", []byte(`{"version": 4, "recording": "shot.jlx", "sensors": [{"path": "gone.csv"}, {"path": "here.csv"}]}`))
	status, messages := runCommand(t, new(bytes.Buffer), "export", "shot.jlx", "out/", "--display", "--recipe", "shot.json", "--overlay", "plot")
	if status != statusDone || !strings.Contains(messages, "gone.csv is missing") {
		t.Errorf("status %d and %q", status, messages)
	}
}

func TestExportPlotsTheSensorsOfEveryCameraOrSaysThatItDoesNot(t *testing.T) {
	t.Chdir(t.TempDir())
	mustRun(t, "convert", "gen:demo,size=320x200,frames=4", "a.jlx")
	mustRun(t, "convert", "gen:demo,size=320x200,frames=5", "b.jlx")
	writeFile(t, "b.jlx.recipe.json", []byte(`{"version": 4, "recording": "b.jlx", "sensors": [{"path": "load.csv"}]}`))
	writeFile(t, "a.cameras.json", []byte(`{"version": 1, "cameras": [{"path": "a.jlx"}, {"path": "b.jlx"}]}`))
	var pictures [2][]byte
	for i := range pictures {
		writeFile(t, "load.csv", fmt.Appendf(nil, "Time (s),F\n-1,0\n1,%d\n", i+1))
		mustRun(t, "export", "a.cameras.json", "out.png", "--frames", "0:0", "--overlay", "plot", "--force")
		pictures[i], _ = os.ReadFile("out.png")
	}
	if bytes.Equal(pictures[0], pictures[1]) {
		t.Error("the second camera's channel is not plotted")
	}
	wantSaid(t, "export a.jlx two.png --frames 0:0 --signal load.csv --compare b.jlx --compare-recipe b.jlx.recipe.json", statusDone, "sensor files of b.jlx are not plotted")
}
