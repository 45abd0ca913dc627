package sensorfile

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"
)

// force is what most of the tables hold, and forceRows their rows.
const (
	force     = "Force[kN] -0.001+0.001: 1.5 -2.25 1200"
	forceRows = "-0.001,1.5\n0,-2.25\n0.001,1200\n"
	plainCSV  = "Time (s),Force (kN)\n" + forceRows
)

func respell(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

var csvReadings = []reading{
	{"plain", plainCSV, force, ""},
	{"semicolons and decimal commas", respell(plainCSV, ",", ";", ".", ","), force, ""},
	{"tabs and decimal commas", respell(plainCSV, ",", "\t", ".", ","), force, ""},
	{"quoted decimal commas", "Time (s),Force (kN)\n\"-0,001\",\"1,5\"\n0,\"-2,25\"\n\"0,001\",1200\n", force, ""},
	{"spaces", "Time (s)  Force (kN)\n" + respell(forceRows, ",", "   "), force, ""},
	{"BOM and CRLF", "\ufeff" + respell(plainCSV, "\n", "\r\n"), force, ""},
	{"CR", respell(plainCSV, "\n", "\r"), force, ""},
	{"UTF-16", little.bytes(utf16.Encode([]rune("\ufeff" + respell(plainCSV, ",", "\t")))), force, ""},
	{"no last line break", strings.TrimSpace(plainCSV), force, ""},
	{"Excel's separator line", "sep=;\n" + respell(plainCSV, ",", ";"), force, ""},
	{"title rows", "Sled test 14\nOperator: Kim, bay 2\nDate,2026-03-01\n\n" + plainCSV, force, ""},
	{"empty rows and trailing commas", respell(plainCSV, "\n", ",\n,,\n"), force, ""},
	{"heading in a comment", "# rig 4\n# " + plainCSV, force, ""},
	{"units below", "Time,Force\ns,kN\n" + forceRows, force, ""},
	{"units below, in brackets", "Time,Force\n(s),[kN]\n\n" + forceRows, force, ""},
	{"units after a slash", "t / s,Force / kN\n" + forceRows, force, ""},
	{"units in wide brackets", "Time（s）,Force（kN）\n" + forceRows, force, ""},
	{"units in the cells", "Time,Force\n-1 ms,1.5 kN\n0 ms,-2.25 kN\n1 ms,1200 kN\n", force, ""},
	{"units after an underscore", "time_ms,Force_kN\n-1,1.5\n0,-2.25\n1,1200\n", "Force_kN[kN] -0.001+0.001: 1.5 -2.25 1200", ""},
	{"milliseconds", "Zeit [ms];Force [kN]\n-1;1,5\n0;-2,25\n1;1200\n", force, ""},
	{"microseconds in Latin-1", "Time [\xb5s],Force [kN]\n-1000,1.5\n0,-2.25\n1000,1200\n", force, ""},
	{"microseconds in ASCII", "Time (us),Force (kN)\n-1e3,1.5\n0,-2.25\n1e3,1200\n", force, ""},
	{"times last", "Force (kN),Time (s)\n1.5,-0.001\n-2.25,0\n1200,0.001\n", force, ""},
	{"thousands", "Time (ms);Force (kN)\n-1;1,5\n0;-2,25\n1;1.200,0\n", force, ""},
	{"typographic minus", respell(plainCSV, "-", "−"), force, ""},
	{"accountants' minus", "Time (s),Force (kN)\n(0.001),1.5\n0,2.25-\n0.001,1200\n", force, ""},
	{"pandas' index", ",Time (s),Force (kN)\n0,-0.001,1.5\n1,0,-2.25\n2,0.001,1200\n", force, "only counting"},
	{"a column of text", "Time (s),Force (kN),State\n" + respell(forceRows, "\n", ",armed\n"), force, "holding no numbers: State"},
	{"a footer", plainCSV + "Maximum,1200\n", force, "line 5"},
	{"last to first", "Time (s),Force (kN)\n0.001,1200\n0,-2.25\n-0.001,1.5\n", force, "turned round"},
	{"a spoiled first row", "Time (s),Force (kN)\n#DIV/0!,7\n" + forceRows, force, "line 2"},
	{"a cell without a number", "Time (s),F\n0,1\n1,OVER\n2,3\n3,4\n", "F[] 0+1: 1 NaN 3 4", `"OVER" in line 3`},
	{"an empty cell", "Time (s),F\n0,1\n1,\n2,3\n", "F[] 0+1: 1 NaN 3", "missing value"},
	{"uneven times", "Time (s),F\n1,1\n1.5,2\n4,3\n", "F[] 1+[0 0.5 3]: 1 2 3", ""},
	{"rounded times", "Time (s),F\n0,1\n0.333,2\n0.667,3\n1,4\n", "F[] 0+0.333333333: 1 2 3 4", ""},
	{"times without a unit", "Time,Force (kN)\n" + forceRows, force, "taken to be seconds"},
	{"times of day", "Time,F\n23:59:59.5,1\n00:00:00.0,2\n00:00:00.5,3\n", "F[] 0+0.5: 1 2 3", "times of day"},
	{"dates", "Stamp,F\n2026-03-01T10:00:00.010Z,1\n2026-03-01T10:00:00.020Z,2\n", "F[] 0+0.01: 1 2", "times of day"},
	{"Unix times", "time_ms,F\n1772359200000,1\n1772359200002,2\n", "F[] 0+0.002: 1 2", "counted from the first"},
	{"no heading", forceRows, "Column 2[] -0.001+0.001: 1.5 -2.25 1200", "first column rises"},
	{"no times", "Left,Right\n5,1.5\n3,2.5\n4,3.5\n", "Left[] untimed: 5 3 4; Right[] untimed: 1.5 2.5 3.5", ""},
	{"no times, and decimal commas", "Force (kN)\n1,5\n-2,25\n1200\n", "Force[kN] untimed: 1.5 -2.25 1200", ""},
	{"sample numbers", "Sample,F\n1,7\n2,5\n3,6\n", "F[] untimed: 7 5 6", "only counting the rows: Sample"},
	{"a stated rate", "Sample rate: 20 kHz\nF\n7\n5\n6\n", "F[] 0+5e-05: 7 5 6", "20000 samples a second"},
	{"times for each channel", "t1 (s),A,t2 (ms),B\n0,1,0,4\n1,2,5,5\n2,3,10,6\n", "A[] 0+1: 1 2 3; B[] 0+0.005: 4 5 6", ""},
	{"one name twice", "Time (s),F,F\n0,1,3\n1,2,4\n", "F[] 0+1: 1 2; F (2)[] 0+1: 3 4", ""},
	{"a name on two lines", "Time (s),\"Left\nfoot (N)\"\n0,1\n1,2\n", "Left foot[N] 0+1: 1 2", ""},
	{"numbered channels", "x-axis,1,2\nsecond,Volt,Volt\n+0.0E+00,1,3\n+1.0E-09,2,4\n", "1[Volt] 0+1e-09: 1 2; 2[Volt] 0+1e-09: 3 4", ""},
	{"Rigol", "X,CH1,Start,Increment,\nSequence,Volt,-2e-03,1e-03\n0,1,\n1,2,\n2,3,\n", "CH1[Volt] -0.002+0.001: 1 2 3", ""},
	{"Tektronix TDS, under a title", "Shot 3\nRecord Length,3,,-0.001,1.5,\nSource,Force,,0,-2.25,\nVertical Units,kN,,0.001,1200,\n", force, ""},
	{"Tektronix MSO", "Model,MSO54\nFirmware Version,1.8\n\nHorizontal Units,s\nSample Interval,1e-03\nRecord Length,3\nVertical Units,kN\nLabel,\nTIME,Force\n" + forceRows, force, ""},
	{"LeCroy", "LECROYWR,1234,Waveform\nSegments,1,SegmentSize,3\nSegment,TrigTime,TimeSinceSegment1\n#1,01-Mar-2026 10:00:00,0\nTime,Ampl\n" + forceRows,
		"Ampl[] -0.001+0.001: 1.5 -2.25 1200", "seconds"},
	{"Siglent", "Record Length,Analog:3\nSample Interval,CH1:0.001\nVertical Units,CH1:V\nSource,CH1\nSecond,Volt\n" + forceRows, "CH1[Volt] -0.001+0.001: 1.5 -2.25 1200", ""},
	{"Siglent's units", "Vertical Units,CH1:V,CH2:A\nSource,CH1,CH2\nSecond,Value,Value\n0,1,3\n1,2,4\n", "CH1[V] 0+1: 1 2; CH2[A] 0+1: 3 4", ""},
	{"Yokogawa", "TraceName,Force\nDate,2026/03/01\nTime,10:00:00.00\nVUnit,kN\nHResolution,1.0E-03\nHOffset,-1.0E-03\nHUnit,s\n,1.5\n,-2.25\n,1200\n", force, "from -0.001 s"},
	{"Graphtec", "Data\nNumber,Date&Time,ms,CH1,CH2\nNO.,Time,ms,degC,V\n1,2026/03/01 10:00:00,0,+ 21.5,- 1.0\n2,2026/03/01 10:00:00,500,+ 22.5,-12.0\n3,2026/03/01 10:00:01,0,+123.5,+ 1.0\n",
		"CH1[degC] 0+0.5: 21.5 22.5 123.5; CH2[V] 0+0.5: -1 -12 1", "times of day"},
	{"many remarks under the units", "Zeit 1\tForce\ns\tkN\n" + strings.Repeat("Filter: Bessel\tFilter: Bessel\n", 9) + respell(forceRows, ",", "\t"), force, ""},
	{"brackets that hold no unit", "Time (s),Load (left),=SUM(A1)\n0,1,3\n1,2,4\n", "Load (left)[] 0+1: 1 2; =SUM(A1)[] 0+1: 3 4", ""},
	{"a testing machine", "Specimen : Length,\"50,0\",mm\nSpecimen : Shape,Round\n\nTime,Force\n(sec),(kN)\n" + forceRows, force, ""},
	{"a crash recorder", "Headers,\nTest ID,14\nSample Rate (Hz),1000\nData Channel Number,1\nEngineering Unit,kN\nPre-Zero Points,1\nData Starts Here\nTime,Force\n" + forceRows, force, ""},
	{"settings of each channel under its name", "Time (s),A,B\nUnit,kN,g\nRange,10,500\n0,1,3\n1,2,4\n", "A[kN] 0+1: 1 2; B[g] 0+1: 3 4", "line 3"},
}

var csvRefusals = []refusal{
	{"", "empty"},
	{"Time (s),Force (kN)\n", "no rows of numbers up to line 1"},
	{"Time (s),State\n0,on\n1,off\n", "State holds text in line 2"},
	{"Time (s)\n0\n1\n", "no column of values"},
	{"Time (s),Force (kN)\n0,0,1,5\n0,1,2,5\n", "both cells and decimals"},
	{"Time (s),F\n0,1\n1,2\n0,3\n1,4\n0,5\n1,6\n", "first to 0 in line 4"},
	{"PK\x03\x04sheet", "save its table as CSV"},
	{"\x1f\x8b\x08", "unpack it"},
	{"{\n\t\"version\": 4,\n\t\"rate\": 1000\n}\n", "it is JSON"},
	{"\x01\x02\x03binary", "format is unknown"},
}

func TestCSVReadsAsPeopleSaveIt(t *testing.T) { checkReadings(t, csvReadings) }

func TestCSVThatCannotBeReadNamesTheCause(t *testing.T) {
	checkRefusals(t, csvRefusals)
	checkRefusals(t, []refusal{{strings.Repeat("1.5,", 5000) + "\n", "more than 4096 channels"}, {strings.Repeat("1.5,", 300_000), "longer than 1 MiB"}})
}

func TestRowsBeyondThoseThatAreSampledReadAlike(t *testing.T) {
	text := []byte("Zeit (ms);Kraft (N)\n")
	for i := range 3000 {
		text = fmt.Appendf(text, "%d,%d;%d,25\n", i/10, i%10, i)
	}
	f, err := decode(t, append(text, "300,0;30"...))
	if err != nil {
		t.Fatal(err)
	}
	c := f.Channels[0]
	if _, last := c.Span(); len(c.Values) != 3000 || c.Values[2999] != 2999.25 || fmt.Sprintf("%.9g", last) != "0.2999" || !strings.Contains(fmt.Sprint(f.Warnings), "cut short in line 3002") {
		t.Errorf("%d samples up to %v s, with %q", len(c.Values), last, f.Warnings)
	}
}

func FuzzCSV(f *testing.F) { fuzz(f, csvReadings, csvRefusals) }
