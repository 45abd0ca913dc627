// Package remedy says in the window's terms what a message says in the command line's. Messages are
// written once, with their flags, and some are stored in archives; so they are reworded as they are shown.
package remedy

import (
	"regexp"
	"strings"
	"sync"
)

// A Remedy is a way out that the window can offer.
type Remedy int

// The remedies.
const (
	None Remedy = iota
	SetRate
	NextSeries
	SplitFields
	KeepColour
	HighByteFirst
	LowByteFirst
	RawLayout
	Recover
	Scan
)

// A phrase is long enough that no file's name or user's text has it by chance.
type phrase struct {
	command *regexp.Regexp
	window  string
	remedy  Remedy
}

// reword takes # in the command line's words for a number, which is $1 in the window's.
func reword(command, window string, r Remedy) phrase {
	return phrase{regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(command), "#", `(\d+|%d)`)), window, r}
}

const (
	setRate = "set the rate in the Info panel"
	mend    = "Recover, in the Archive menu,"
)

var phrases = sync.OnceValue(func() []phrase {
	return []phrase{
		reword("supply the rate with --fps", setRate, SetRate),
		reword("supply it with --fps", "set it in the Info panel", SetRate),
		reword("supply that with --fps", "set that in the Info panel", SetRate),
		reword("; --fps gives the camera's", "; set the camera's in the Info panel", SetRate),
		reword("so give --fps and measure", "so "+setRate+" and measure", SetRate),
		reword("and --fps overrides them", "unless you "+setRate, SetRate),
		reword("supply one in the viewer or with --fps", "set one in the Info panel", SetRate),

		reword("and --series chooses among 0 to #", "and the Info panel chooses among 0 to $1", NextSeries),
		reword("choose another with --series", "another series may have some", NextSeries),
		reword("a single recording, so leave out --series", "a single recording", None),
		reword("; --fields opens them one by one", "; splitting the fields shows them one by one", SplitFields),
		reword(", so leave out --fields", ", so it cannot be split into fields", None),
		reword("are; open it with --colour", "are; choose Read otherwise in the Edit menu, then In colour", KeepColour),
		reword("; --byte-order big overrides this", "; Read otherwise, in the Edit menu, overrides this", HighByteFirst),
		reword("; --byte-order little overrides this", "; Read otherwise, in the Edit menu, overrides this", LowByteFirst),
		reword("; --scan reads them all first", "; scanning the values reads them all first", Scan),
		reword("choose other frames with --frames", "set the in and out points around other frames", None),

		reword(", or give --size WxH and --bits N", ", or open it as raw frames", RawLayout),
		reword("bare frames, give --size WxH and --bits N", "bare frames, open it as raw", RawLayout),
		reword(" check --size, --bits and --packing", " check the width, height, bits and packing", RawLayout),
		reword("or --size, --bits or --packing is wrong", "or its size, bits or packing are wrong", RawLayout),

		reword("calibrate in the viewer or pass --scale", "calibrate in the Measure menu", None),
		reword("or crop first, or raise --memory", "or crop first", None),
		reword("choose another name, or pass --force to replace them", "choose another name", None),
		reword("choose another name, or pass --force to replace it", "choose another name", None),

		reword(": jlx signal reads it, and --signal shows it with a recording", ": open the recording that it goes with, and then this file", None),
		reword("jlx verify checks the input, and", "Verify checks the input, and", None),
		reword("jlx restore writes the one, and", "Restore writes the one, and", None),
		reword("jlx recover writes a sound copy", mend+" writes a sound copy", Recover),
		reword("jlx recover saves ", mend+" saves ", Recover),
		reword("jlx verify says ", "Verify, in the Archive menu, says ", None),
		reword("as a recording, and jlx info says why", "as a recording; open it to see why", None),
		reword("; jlx export writes its frames", "; Export writes its frames", None),
		reword("which jlx writes for other programs", "which JLX Player writes for other programs", None),
	}
})

// ForWindow returns a message without the command line's flags and commands, and the first way out
// that it names. Any other text comes back as it is.
func ForWindow(message string) (text string, first Remedy) {
	if !strings.Contains(message, " --") && !strings.Contains(message, "jlx ") {
		return message, None
	}
	text = message
	for _, p := range phrases() {
		if !p.command.MatchString(text) {
			continue
		}
		text = p.command.ReplaceAllString(text, p.window)
		if first == None {
			first = p.remedy
		}
	}
	return text, first
}

// Text is ForWindow for a place that offers nothing.
func Text(message string) string {
	text, _ := ForWindow(message)
	return text
}
