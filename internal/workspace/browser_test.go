package workspace

import (
	"context"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/natural"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/review"
	"example.org/jlx/scheduler"
)

// A day is a folder of shots and a workspace that browses it.
type day struct {
	*Browser
	t     testing.TB
	dir   string
	seeds int
}

func newDay(t testing.TB) *day {
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "AppData", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	return &day{t: t, dir: t.TempDir()}
}

func (d *day) must(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

// shot has its event at index 30. Change may be nil.
func (d *day) shot(name string, change func(*camerafile.Cine)) string {
	d.seeds++
	c := camerafile.Cine{First: -20, Recording: camerafile.Recording{
		Layout: frame.Layout{Width: 32, Height: 16, Bits: 12, Pixel: frame.Grey}, Frames: 60, Rate: 1000, Paint: camerafile.Shot(d.seeds, 30)}}
	if change != nil {
		change(&c)
	}
	c.Stamp = func(index int) float64 { return float64(int(c.First)+index) / c.Rate }
	return d.age(camerafile.Save(d.t, filepath.Join(d.dir, name), c))
}

// age makes a file one that was saved long ago.
func (d *day) age(path string) string {
	d.must(os.Chtimes(path, time.Time{}, time.Now().Add(-time.Hour)))
	return path
}

func (d *day) write(name string, data []byte) string {
	path := filepath.Join(d.dir, name)
	d.must(os.WriteFile(path, data, 0o666))
	return path
}

// browse starts afresh, as another window would.
func (d *day) browse() {
	if d.Browser != nil {
		d.w.Close()
	}
	w := New(Config{Scheduler: scheduler.Config{Threads: 2, Memory: 16 << 20}, Store: recipe.UserStore()})
	d.t.Cleanup(func() { w.Close() })
	held, err := holdings.Read(d.dir)
	d.must(err)
	d.Browser = w.NewBrowser(Request{Name: d.dir}, held, func() {})
}

func (d *day) until(done func() bool) {
	d.t.Helper()
	ctx, cancel := context.WithTimeout(d.t.Context(), time.Minute)
	defer cancel()
	d.must(d.w.RunUntil(ctx, done))
}

func (d *day) settle() {
	d.t.Helper()
	d.until(func() bool { return d.readers == 0 && d.search == nil && len(d.w.Jobs) == 0 })
}

func (d *day) show(first, end int) {
	d.SetView(View{First: first, End: end, Room: image.Pt(64, 48)})
	d.settle()
}

func (d *day) refresh() {
	done := false
	d.Refresh(func() { done = true })
	d.until(func() bool { return done })
	d.settle()
}

func (d *day) open(s *Shot) *Recording {
	d.Open(s, 0, d.w.Open)
	d.settle()
	return d.w.Leader
}

func (d *day) names() string {
	var names []string
	for _, s := range d.Shots {
		names = append(names, s.Name())
	}
	return strings.Join(names, " ")
}

func (d *day) kept(unmarkedToo bool) string {
	var names []string
	d.WhenRead(func() {
		for _, path := range d.Kept(unmarkedToo) {
			names = append(names, filepath.Base(path))
		}
	})
	d.settle()
	return strings.Join(names, " ")
}

func TestMisfireAndFaultsShowWithoutOpening(t *testing.T) {
	d := newDay(t)
	d.shot("1.cine", nil)
	d.shot("2.cine", func(c *camerafile.Cine) { c.Paint = camerafile.Shot(2, 1000) })
	d.shot("3.cine", func(c *camerafile.Cine) { c.Paint = nil })
	d.age(d.write("4.cine", []byte("CI")))
	d.browse()
	d.show(0, 4)
	hit, misfire, capped, broken := d.Shots[0], d.Shots[1], d.Shots[2], d.Shots[3]
	if hit.IsQuiet() || hit.Poster.Index < 30 || hit.Poster.Index > 38 || math.Abs(hit.Facts.Length.Seconds()-0.06) > 1e-6 {
		t.Errorf("the hit has %+v and %+v, and shows frame %d", hit.Facts, hit.Glance, hit.Poster.Index)
	}
	var brightest byte
	for pixel := range slices.Chunk(hit.Poster.Picture.Pix, 4) {
		brightest = max(brightest, pixel[0])
	}
	if brightest < 240 || hit.Poster.Picture.Rect.Size() != image.Pt(64, 32) {
		t.Errorf("its thumbnail is %v, and reaches %d", hit.Poster.Picture.Rect, brightest)
	}
	if !misfire.IsQuiet() || misfire.Poster.Index != 20 {
		t.Errorf("the misfire has %+v, and shows frame %d", misfire.Glance, misfire.Poster.Index)
	}
	if !slices.Contains(capped.Glance.Faults, "blank frames") || broken.State != Unreadable || broken.Err == nil {
		t.Errorf("the faults are %q, and the broken file has %v", capped.Glance.Faults, broken.Err)
	}
	d.ScrubTo(hit, 0.1)
	d.until(func() bool { return d.Scrub.Picture != nil })
	if d.Scrub.Index != 6 || !strings.Contains(d.Scrub.Place, "14") {
		t.Errorf("a tenth of the way is frame %d, at %s", d.Scrub.Index, d.Scrub.Place)
	}
}

func TestOnlyRecordingsOfTheirOwnAreShots(t *testing.T) {
	d := newDay(t)
	a := d.shot("a.cine", nil)
	d.shot("b.cine", nil)
	other := d.shot("no extension", nil)
	d.age(d.write("README", []byte("\x00\x01 not a recording")))
	d.must(os.Mkdir(filepath.Join(d.dir, "empty"), 0o777))
	d.browse()
	for original, name := range map[string]string{a: "a.jlx", other: "b.jlx"} {
		_, err := d.w.ConvertFile(t.Context(), Request{Name: original}, filepath.Join(d.dir, name), archive.Options{})
		d.must(err)
		d.age(filepath.Join(d.dir, name))
	}
	d.browse()
	if got, want := d.kept(true), "a.cine b.cine b.jlx no extension"; got != want || d.names() != want {
		t.Errorf("kept are %q of %q, want %q", got, d.names(), want)
	}
}

func TestReviewIsSavedAndFollowsItsShotAlone(t *testing.T) {
	d := newDay(t)
	first := d.shot("1.cine", nil)
	d.shot("2.cine", nil)
	d.shot("3.cine", nil)
	data, err := os.ReadFile(first)
	d.must(err)
	d.age(d.write("copy.cine", data))
	d.browse()
	d.Toggle(d.Shots[0], review.Reject)
	d.must(d.SetNote(d.Shots[0], "late"))
	if got := d.open(d.Shots[0]).Recipe().Review; got != (review.Review{Flag: review.Reject, Note: "late"}) {
		t.Errorf("it opens with %+v", got)
	}
	d.w.Leader.Reset()
	d.open(d.Shots[1])
	d.Toggle(d.Shots[1], review.Keep)
	if d.SetNote(d.Shots[1], strings.Repeat("x", review.MaxNote+1)) == nil {
		t.Error("a note of any length is taken")
	}
	d.w.ApplyRecipe(first+recipe.Suffix, func() {})
	d.browse()
	if marked, all := d.kept(false), d.kept(true); marked != "2.cine" || all != "2.cine 3.cine copy.cine" || d.Shots[0].Review.Note != "late" {
		t.Errorf("marked Keep are %q, not rejected %q, and the note is %q", marked, all, d.Shots[0].Review.Note)
	}
	d.must(os.Rename(filepath.Join(d.dir, "2.cine"), filepath.Join(d.dir, "best.cine")))
	d.browse()
	if marked := d.kept(false); marked != "best.cine" {
		t.Errorf("after renaming, marked Keep are %q", marked)
	}
}

func TestShotThatIsBeingSavedIsNotTakenForDamaged(t *testing.T) {
	d := newDay(t)
	data, err := os.ReadFile(d.shot("1.cine", nil))
	d.must(err)
	d.write("2.cine", data[:100])
	d.write("3.cine", data[:len(data)/2])
	d.browse()
	d.show(0, 9)
	d.write("10.cine", nil)
	for range 3 {
		d.refresh()
	}
	if got := d.kept(true); got != "1.cine" || d.names() != "1.cine 2.cine 3.cine 10.cine" {
		t.Errorf("kept are %q of %q", got, d.names())
	}
	for _, s := range d.Shots[1:] {
		if s.State != Saving {
			t.Errorf("%s has state %d: %v", s.Name(), s.State, s.Err)
		}
		d.write(s.Name(), data)
	}
	d.must(os.Remove(d.Shots[0].Path))
	d.refresh()
	d.refresh()
	for _, s := range d.Shots {
		if s.State != Readable || s.Facts.Frames != 60 || s.Glance.Events == 0 || len(d.Shots) != 3 {
			t.Errorf("of %q, %s has state %d, %+v", d.names(), s.Name(), s.State, s.Facts)
		}
	}
}

func TestNextShotKeepsTheTimeFromTheTrigger(t *testing.T) {
	d := newDay(t)
	d.shot("1.cine", nil)
	d.shot("2.cine", func(c *camerafile.Cine) { c.Rate, c.First = 500, -5 })
	d.shot("3.cine", func(c *camerafile.Cine) { c.Frames = 25 })
	d.shot("4.cine", func(c *camerafile.Cine) { c.First = -40 })
	d.browse()
	d.open(d.Shots[0])
	d.w.GoToNumber(12)
	// The third ends early, and the fourth is at 12 ms again.
	for _, want := range []frame.Number{6, 4, 12} {
		d.Switch(d.Neighbour(d.Current(), 1), d.w.Open)
		d.settle()
		if got := d.w.Leader.Info().Number(d.w.Playhead()); got != want {
			t.Errorf("%s is at frame %d, want %d", d.Current().Name(), got, want)
		}
	}
	if recent := d.w.Settings.Recent; len(recent) != 1 || recent[0].Path != d.dir {
		t.Errorf("recently opened are %v", recent)
	}
	if d.Neighbour(d.Current(), 1) != nil {
		t.Error("there is a shot after the last")
	}
}

func TestRecipeGoesToAllThatItFitsAndCostsNoWork(t *testing.T) {
	d := newDay(t)
	for _, name := range []string{"model", "own", "plain"} {
		d.shot(name+".cine", nil)
	}
	d.shot("wide.cine", func(c *camerafile.Cine) { c.Width = 48 })
	d.browse()
	crop := func(text string) []recipe.Filter {
		spec, err := filter.Parse("crop=" + text)
		d.must(err)
		return []recipe.Filter{{Spec: spec}}
	}
	d.open(d.Shots[1]).Edit("", func(r *recipe.Recipe) {
		r.Filters, r.Marks.Markers = crop("0,0,4,4"), []marks.Marker{{Frame: 3, Name: "mine"}}
	})
	d.open(d.Shots[0]).Edit("", func(r *recipe.Recipe) {
		r.Filters, r.Display.Gamma, r.Review.Flag, r.Marks.Markers = crop("2,2,8,8"), 2, review.Keep, []marks.Marker{{Frame: 1, Name: "model's"}}
	})
	apply := func(replace bool) (leftOut string) {
		d.ModelOf(d.Shots[0], func(m Model) {
			m.Replace = replace
			d.ApplyToAll(m, func(outcomes []Outcome) {
				for _, o := range outcomes {
					d.must(o.Err)
					leftOut += fmt.Sprint(o.LeftOut)
				}
			})
		})
		d.settle()
		return leftOut
	}
	expect := func(want string) {
		t.Helper()
		got := ""
		for _, s := range d.Shots[1:] {
			r, err := d.loadSaved(t.Context(), s.Path)
			d.must(err)
			got += fmt.Sprint(r.saved.Active(), " ", r.saved.Display.Gamma, " ", len(r.saved.Marks.Markers), r.saved.Review.Flag, "; ")
			r.Close()
		}
		got = strings.NewReplacer("[", "", "]", "").Replace(got)
		if got != want {
			t.Errorf("the shots have %q, want %q", got, want)
		}
	}
	if got, want := apply(false), "[crop and filters: it has its own][][crop and filters: its picture is 48×16, not 32×16]"; got != want {
		t.Errorf("left out is %q, want %q", got, want)
	}
	expect("crop=0,0,4,4 2 1; crop=2,2,8,8 2 0;  2 0; ")
	d.w.Leader.Edit("", func(r *recipe.Recipe) { r.Filters = crop("1,1,8,8") })
	apply(false)
	expect("crop=0,0,4,4 2 1; crop=1,1,8,8 2 0;  2 0; ")
	apply(true)
	expect("crop=1,1,8,8 2 1; crop=1,1,8,8 2 0;  2 0; ")
	load := d.load
	d.load = func(context.Context, Request, progress.Func) (*Recording, error) { return nil, os.ErrPermission }
	d.TakeBack(func([]Outcome) {})
	d.settle()
	// A drive that failed for a while has not cost the way back.
	d.load = load
	d.TakeBack(func([]Outcome) {})
	d.settle()
	expect("crop=0,0,4,4 2 1; crop=1,1,8,8 2 0;  2 0; ")
}

func TestCardTakesTheRecipesClockAndBadges(t *testing.T) {
	d := newDay(t)
	d.shot("1.cine", nil)
	d.browse()
	d.show(0, 1)
	s := d.Shots[0]
	peak := d.open(s).Info().Number(s.Glance.Peak)
	d.w.Leader.Edit("", func(r *recipe.Recipe) { r.Zero, r.Rate = new(peak-2), 500 })
	d.w.Leader.Mark(frame.Range{First: 2, Last: 50})
	d.FollowLeader()
	d.show(0, 1)
	if got := fmt.Sprint(s.Facts.Rate, s.Facts.Badges, " ", s.Glance.PeakPlace); got != "500 [trimmed] 4.00 ms" {
		t.Errorf("the card has %q", got)
	}
}

func TestShotWhoseSavingPausedForLongIsReadAgain(t *testing.T) {
	d := newDay(t)
	data, err := os.ReadFile(d.shot("1.cine", nil))
	d.must(err)
	d.must(os.Chtimes(d.write("2.cine", data[:100]), time.Time{}, time.Now().Add(-2*usualPause)))
	d.browse()
	if got := d.kept(true); got != "1.cine" || d.Tally().Unreadable != 1 {
		t.Errorf("kept are %q, of %+v", got, d.Tally())
	}
	d.write("2.cine", data)
	d.refresh()
	d.refresh()
	if got := d.kept(true); got != "1.cine 2.cine" {
		t.Errorf("once it is whole, kept are %q", got)
	}
}

// A slowDrive makes each opening of a shot wait.
type slowDrive struct {
	mu     sync.Mutex
	opened []string
}

func (d *day) slowDown(wait func(context.Context)) *slowDrive {
	drive, load := new(slowDrive), d.load
	d.load = func(ctx context.Context, q Request, report progress.Func) (*Recording, error) {
		drive.mu.Lock()
		drive.opened = append(drive.opened, filepath.Base(q.Name))
		drive.mu.Unlock()
		wait(ctx)
		return load(ctx, q, report)
	}
	return drive
}

// await returns the first so many names that were opened, in natural order.
func (drive *slowDrive) await(arrived <-chan struct{}, count int) string {
	for range count {
		<-arrived
	}
	drive.mu.Lock()
	defer drive.mu.Unlock()
	names := slices.SortedFunc(slices.Values(drive.opened), natural.Compare)
	drive.opened = nil
	return strings.Join(names, " ")
}

func thousandShots(t testing.TB) *day {
	d := newDay(t)
	for i := range 1000 {
		d.shot(fmt.Sprint(i, ".cine"), func(c *camerafile.Cine) { c.Frames = 4 })
	}
	return d
}

func viewFrom(first int) View { return View{First: first, End: first + 12, Room: image.Pt(64, 48)} }

func TestThousandShotsOnAStalledDriveAreListedAndFillInFromTheView(t *testing.T) {
	fixture.SkipUnderRace(t)
	fixture.Watchdog(t)
	d := thousandShots(t)
	d.browse()
	arrived, answer := make(chan struct{}, 1<<16), make(chan struct{})
	drive := d.slowDown(func(ctx context.Context) {
		arrived <- struct{}{}
		select {
		case <-answer:
		case <-ctx.Done():
		}
	})
	if len(d.Shots) != 1000 || d.Shots[999].Name() != "999.cine" {
		t.Fatalf("before any is opened, %d shots are listed", len(d.Shots))
	}
	d.SetView(viewFrom(200))
	if got := drive.await(arrived, mostReaders); got != "200.cine 201.cine 202.cine 203.cine" {
		t.Errorf("first opened are %s", got)
	}
	d.SetView(viewFrom(700))
	answer <- struct{}{}
	d.until(func() bool { return d.Shots[700].reading })
	if got := drive.await(arrived, 1); got != "700.cine" {
		t.Errorf("after scrolling, next opened is %s", got)
	}
	close(answer)
	d.settle()
	for i, s := range d.Shots {
		inView := i >= 700 && i < 712
		if s.State != Readable || (s.Glance.Depth == Searched) != inView || inView && s.Poster.Picture == nil {
			t.Fatalf("shot %d has state %d, depth %d, and a poster: %v", i, s.State, s.Glance.Depth, s.Poster.Picture != nil)
		}
	}
	d.show(0, 12)
	if d.Shots[0].Poster.Picture == nil || d.Shots[700].Poster.Picture != nil {
		t.Error("the posters do not follow the view")
	}
}

// Each opening takes 20 ms, as on a distant share.
func BenchmarkThousandShotsOnASlowDrive(b *testing.B) {
	d := thousandShots(b)
	var names, screen time.Duration
	for b.Loop() {
		began := time.Now()
		d.browse()
		names += time.Since(began)
		d.slowDown(func(context.Context) { time.Sleep(20 * time.Millisecond) })
		d.SetView(viewFrom(0))
		d.until(func() bool {
			return !slices.ContainsFunc(d.inView(), func(s *Shot) bool { return s.Poster.Picture == nil })
		})
		screen += time.Since(began)
		d.settle()
	}
	b.ReportMetric(names.Seconds()*1000/float64(b.N), "ms/names")
	b.ReportMetric(screen.Seconds()*1000/float64(b.N), "ms/screen")
}

func TestIdenticalCopiesEachGetTheRecipeAndKeepTheirOwnFlags(t *testing.T) {
	d := newDay(t)
	data, err := os.ReadFile(d.shot("1.cine", nil))
	d.must(err)
	second := d.age(d.write("2.cine", data))
	d.age(d.write("3.cine", data))
	d.browse()
	d.open(d.Shots[0]).Edit("", func(r *recipe.Recipe) { r.Display.Gamma = 2 })
	d.ModelOf(d.Shots[0], func(m Model) { d.ApplyToAll(m, func([]Outcome) {}) })
	d.settle()
	if saved, err := recipe.Read(second + recipe.Suffix); err != nil || saved.Display.Gamma != 2 {
		t.Errorf("the second has %+v: %v", saved.Display, err)
	}
	d.Toggle(d.Shots[1], review.Reject)
	d.browse()
	if got := d.kept(true); got != "1.cine 3.cine" {
		t.Errorf("kept are %q", got)
	}
}

func TestRecipeForAllReachesAShotThatIsOpenAsAnotherCamera(t *testing.T) {
	d := newDay(t)
	d.shot("1.cine", nil)
	second := d.shot("2.cine", nil)
	d.browse()
	d.open(d.Shots[0]).Edit("", func(r *recipe.Recipe) { r.Display.Gamma = 2 })
	d.w.Add(Request{Name: second}, func(_ *Recording, err error) { d.must(err) })
	d.settle()
	d.ModelOf(d.Shots[0], func(m Model) { d.ApplyToAll(m, func([]Outcome) {}) })
	d.settle()
	if len(d.w.Followers) != 1 || d.w.Followers[0].Recipe().Display.Gamma != 2 {
		t.Error("the second camera does not show the recipe")
	}
}

func TestUnreadableRecipeShowsOnItsShot(t *testing.T) {
	d := newDay(t)
	d.shot("1.cine", nil)
	d.write("1.cine"+recipe.Suffix, []byte("{"))
	d.browse()
	d.show(0, 1)
	if got := d.Shots[0].Facts.Warnings; len(got) != 1 || !strings.Contains(got[0], "1.cine.recipe.json") {
		t.Errorf("the warnings are %q", got)
	}
}

func TestLongShotOrVideoHoldsUpNoOtherSearch(t *testing.T) {
	shot := func(name string, frames int, depth Depth, serial bool) *Shot {
		return &Shot{Entry: holdings.Entry{Path: name}, Glance: Glance{Depth: depth},
			Facts: ShotFacts{Layout: frame.Layout{Width: 8, Height: 8}, Frames: frames, serial: serial}}
	}
	d := day{Browser: &Browser{Shots: []*Shot{shot("video", 500, NotSearched, true), shot("long", 9000, Skimmed, false),
		shot("short", 400, Skimmed, false), shot("unskimmed", 9000, NotSearched, false)}}}
	slices.SortStableFunc(d.Shots, bySearchOrder)
	if got := d.names(); got != "unskimmed short video long" {
		t.Errorf("the order is %s", got)
	}
}

func TestShotThatDoesNotOpenCanBeRejectedAndKeepsItsWork(t *testing.T) {
	d := newDay(t)
	whole, err := os.ReadFile(d.shot("1.cine", nil))
	d.must(err)
	d.age(d.write("2.cine", nil))
	d.browse()
	d.open(d.Shots[0]).Edit("", func(r *recipe.Recipe) { r.Display.Gamma = 2 })
	d.browse()
	d.age(d.write("1.cine", whole[:100]))
	d.kept(true)
	for _, s := range d.Shots {
		d.Toggle(s, review.Reject)
	}
	d.browse()
	d.kept(true)
	if got := d.Tally(); got != (Tally{Rejected: 2}) || d.Shots[0].State != Unreadable {
		t.Errorf("the tally is %+v", got)
	}
	d.age(d.write("1.cine", whole))
	d.browse()
	if got := d.open(d.Shots[0]).Recipe(); got.Display.Gamma != 2 || got.Review.Flag != review.Reject {
		t.Errorf("once it is mended, it has %+v and %+v", got.Display, got.Review)
	}
}

func TestOnlyARecordingOpenedByItselfRemindsOfItsRange(t *testing.T) {
	d := newDay(t)
	path := d.shot("1.cine", nil)
	d.write("1.cine"+recipe.Suffix, []byte(`{"version":4,"frames":"0:5"}`))
	d.browse()
	reminders := 0
	d.w.Noticed.Add(func(n Notice) { reminders += strings.Count(n.Text, "last range") })
	d.open(d.Shots[0])
	asShot := reminders
	d.w.CloseAll()
	d.w.Open(Request{Name: path}, func(*Recording, error) {})
	d.settle()
	if asShot != 0 || reminders != 1 {
		t.Errorf("it reminds %d times as a shot, and %d in all", asShot, reminders)
	}
}

func TestShotsOutOfViewAreReadWithoutWaitingForTheWindow(t *testing.T) {
	d := newDay(t)
	for i := range 9 {
		d.shot(fmt.Sprint(i, ".cine"), nil)
	}
	d.browse()
	d.SetView(View{})
	if left := slices.IndexFunc(d.Shots, func(s *Shot) bool { return !s.reading }); left >= 0 || d.readers != 1 {
		t.Errorf("%d readers have left shot %d for a later turn", d.readers, left)
	}
	d.settle()
	if d.countUnread() > 0 {
		t.Error("not all are read")
	}
}
