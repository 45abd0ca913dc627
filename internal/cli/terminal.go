package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/sirupsen/logrus"
	"golang.org/x/term"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
)

// logFormat writes a log entry as a plain sentence.
type logFormat struct{}

func (logFormat) Format(entry *logrus.Entry) ([]byte, error) {
	line := entry.Message
	if err, ok := entry.Data[logrus.ErrorKey]; ok {
		line += fmt.Sprint(": ", err)
	}
	if entry.Level != logrus.InfoLevel {
		line = entry.Level.String() + ": " + line
	}
	return []byte("jlx: " + printable.Lines(line) + "\n"), nil
}

// A progressBar keeps one line of a terminal up to date, and shows nothing
// elsewhere. Text written through it takes the bar's place.
type progressBar struct {
	out     io.Writer
	columns int

	mu        sync.Mutex
	estimator progress.Estimator
	drawnAt   time.Time
	drawn     int
}

func newProgressBar(out io.Writer) *progressBar {
	b := &progressBar{out: out, drawnAt: time.Now()}
	if f, ok := out.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		b.columns, _, _ = term.GetSize(int(f.Fd()))
		if b.columns <= 0 {
			b.columns = 80
		}
	}
	return b
}

func (b *progressBar) draw(r progress.Report) {
	if b.columns == 0 {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	now := time.Now()
	left, known := b.estimator.Left(r, now)
	if now.Sub(b.drawnAt) < 100*time.Millisecond {
		return
	}
	const cells = 20
	filled := int(r.Fraction() * cells)
	text := fmt.Sprintf("%s [%s%s] %3.0f%%", r.Doing, strings.Repeat("#", filled), strings.Repeat("-", cells-filled), 100*r.Fraction())
	if !r.IsMeasured() {
		text = fmt.Sprintf("%s %d", r.Doing, r.Done)
	}
	if known {
		text += fmt.Sprintf("  %v left", left)
	}
	line := []rune(printable.Line(text + "  " + r.Detail))
	line = line[:min(len(line), b.columns-1)]
	fmt.Fprintf(b.out, "\r%-*s", b.drawn, string(line))
	b.drawnAt, b.drawn = now, max(b.drawn, len(line))
}

func (b *progressBar) clear() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.drawn > 0 {
		fmt.Fprintf(b.out, "\r%*s\r", b.drawn, "")
		b.drawn = 0
	}
}

func (b *progressBar) Write(text []byte) (int, error) {
	b.clear()
	return b.out.Write(text)
}
