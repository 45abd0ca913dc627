package workspace

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/workspace/arrangement"
	"example.org/jlx/internal/workspace/recipe"
)

// fourCameras opens 1.cine to 4.cine of a new folder, at 1,000, 500, 2,000 and 250 frames a second.
func fourCameras(t *testing.T) (c *client, folder string) {
	newUser(t)
	c, folder = newClient(t), t.TempDir()
	for i, rate := range []float64{1000, 500, 2000, 250} {
		path := filepath.Join(folder, fmt.Sprint(i+1, ".cine"))
		c.open(c.Add, Request{Name: camerafile.Save(t, path, camerafile.Cine{Recording: take(i, rate)})})
	}
	return c, folder
}

func (c *client) camera(number int) *Recording { return c.Cameras()[number-1].Recording }

// expectFrames waits for the indices of the cameras that are not missing, in the order of their cells.
func (c *client) expectFrames(want ...int) {
	c.t.Helper()
	c.await(fmt.Sprint("frames ", want), func() bool {
		return c.isOfOpenStreams(c.pipeline.shown.moment.Pictures) &&
			slices.EqualFunc(c.Arrangement.Recordings(), want, func(r *Recording, index int) bool { return r.Shown.Index == index })
	})
}

func (c *client) expectOffsets(milliseconds ...float64) {
	c.t.Helper()
	var got []float64
	for _, camera := range c.Cameras() {
		// A cine's stamps are not whole picoseconds.
		got = append(got, float64((camera.Lock.Offset+frame.Second+frame.Microsecond/2)/frame.Microsecond-1e6)/1000)
	}
	if !slices.Equal(got, milliseconds) {
		c.t.Errorf("the offsets are %v ms, want %v", got, milliseconds)
	}
}

func readArrangement(t *testing.T, path string) arrangement.Arrangement {
	t.Helper()
	a, err := arrangement.Read(path)
	check(t, err)
	return a
}

func TestFifthCameraIsRefusedAndReplacesNone(t *testing.T) {
	c, _ := fourCameras(t)
	before, fifth := c.Recordings(), shot(t, 5, 1000)
	var refusal error
	c.Add(Request{Name: fifth}, func(_ *Recording, err error) { refusal = err })
	c.settle()
	if !errors.Is(refusal, ErrTooManyCameras) || !strings.Contains(refusal.Error(), fifth) || !slices.Equal(c.Recordings(), before) {
		t.Errorf("got %v, and %d cameras", refusal, len(c.Recordings()))
	}
}

func TestChoosingACameraChangesNoPicture(t *testing.T) {
	c, _ := fourCameras(t)
	random := rand.New(rand.NewPCG(1, 0))
	for range 12 {
		c.Promote(c.camera(3))
		// Most of these moments lie between the slower cameras' frames, and none is half way.
		index := []int{0, 5, 7, 11, 13, 19}[random.IntN(6)]
		c.SetLock(c.camera(1), Lock{Offset: c.Cameras()[2].Lock.Offset + frame.Microsecond})
		c.GoTo(index)
		want := []int{(index + 1) / 2, (index + 2) / 4, index, (index + 4) / 8}
		c.expectFrames(want...)
		for range 3 {
			c.Promote(c.camera(1 + random.IntN(4)))
			c.expectFrames(want...)
		}
	}
}

func TestMarkedMomentsCoincide(t *testing.T) {
	c, _ := fourCameras(t)
	marked := []int{6, 2, 19, 1}
	for _, number := range []int{3, 1, 4, 2} {
		c.Promote(c.camera(number))
		c.GoTo(marked[number-1])
		c.MarkMoment(c.Leader)
	}
	c.expectFrames(marked...)
	c.expectOffsets(0, -2, 3.5, -2)
	c.expectNotice("now coincide")
	c.Promote(c.camera(1))
	c.GoTo(2)
	c.expectFrames(2, 0, 11, 0)
}

func TestMarkedFramesCoincideWhateverHappensToTheClocks(t *testing.T) {
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 2))
		change := func(c *client, r *Recording) {
			switch random.IntN(6) {
			case 0, 1, 2:
				r.SetZero(new(frame.Number(random.IntN(20))))
			case 3:
				r.Edit("Rate", func(next *recipe.Recipe) { next.Rate = frame.Rate(random.IntN(4) * 700) })
			case 4:
				r.SetZero(nil)
			case 5:
				r.Undo()
			}
			c.settle()
		}
		c, folder := fourCameras(t)
		for range 4 {
			change(c, c.camera(1+random.IntN(4)))
		}
		var marked []int
		for number := 1; number <= 4; number++ {
			marked = append(marked, random.IntN(20))
			c.Promote(c.camera(number))
			c.GoTo(marked[number-1])
			c.MarkMoment(c.Leader)
			change(c, c.camera(1+random.IntN(4)))
		}
		for range 12 {
			number := 1 + random.IntN(4)
			if random.IntN(4) == 0 {
				name := c.camera(number).Name
				c.Close()
				alone := view(t, name)
				change(alone, alone.Leader)
				alone.Close()
				c = view(t, filepath.Join(folder, "1.cine"+arrangement.Suffix))
			} else {
				change(c, c.camera(number))
			}
			number = 1 + random.IntN(4)
			c.Promote(c.camera(number))
			// Another frame first, so that no moment is held.
			c.GoTo((marked[number-1] + 1) % 20)
			c.endHoldIfMoved()
			c.GoTo(marked[number-1])
			c.await("the leader", func() bool { return c.Leader.Shown.Info == c.Leader.Info() && c.Leader.Shown.Index == marked[number-1] })
			c.expectFrames(marked...)
			want, _ := c.Leader.Info().Time(marked[number-1])
			for i, r := range c.Arrangement.Recordings() {
				if got, _ := r.ShownOnLeadersClock().Time(marked[i]); got != want {
					t.Fatalf("seed %d: the moment reads %v in camera %d, and %v in the leader", seed, got, i+1, want)
				}
			}
		}
	}
}

func TestTimeZerosAlignCamerasOnlyUntilAnOffsetIsSet(t *testing.T) {
	c, _ := fourCameras(t)
	setZero := func(camera int, zero frame.Number) {
		c.camera(camera).SetZero(&zero)
		c.settle()
	}
	setZero(1, 4)
	setZero(3, 2)
	c.expectNotice("aligned by their time zeros")
	c.GoTo(4)
	c.expectFrames(4, 2, 2, 1)
	c.Move(c.camera(3), 1)
	c.expectFrames(4, 2, 3, 1)
	setZero(2, 9)
	setZero(3, 0)
	c.GoTo(8)
	c.expectFrames(8, 4, 11, 2)
}

func TestCamerasWithoutRatesAreAlignedByNumber(t *testing.T) {
	newUser(t)
	c := newClient(t)
	for i := range 2 {
		path := camerafile.Save(t, filepath.Join(t.TempDir(), "shot.ser"), camerafile.SER{Recording: take(i, 0), Unstamped: true})
		c.open(c.Add, Request{Name: path})
	}
	c.expectNotice("paired by number")
	for i, index := range []int{9, 2} {
		c.Promote(c.camera(i + 1))
		c.GoTo(index)
		c.MarkMoment(c.Leader)
	}
	c.GoTo(5)
	c.expectFrames(12, 5)
}

func (c *client) supplyRate(camera int, rate frame.Rate) {
	c.t.Helper()
	check(c.t, c.camera(camera).SupplyRate(rate))
	c.settle()
}

func TestOffsetInFramesHoldsOnceRatesAreGiven(t *testing.T) {
	for name, set := range map[string]func(*client){
		"typed":         func(c *client) { c.SetLock(c.camera(2), Lock{Shift: -7}) },
		"typed again":   func(c *client) { c.SetLock(c.camera(2), Lock{Shift: 4}); c.SetLock(c.camera(2), Lock{Shift: -7}) },
		"stepped":       func(c *client) { c.Move(c.camera(2), -3); c.Move(c.camera(2), -4) },
		"for the first": func(c *client) { c.SetLock(c.camera(1), Lock{Shift: 7}) },
		"beside a rate": func(c *client) { c.supplyRate(2, 1000); c.SetLock(c.camera(2), Lock{Shift: -7}) },
	} {
		t.Run(name, func(t *testing.T) {
			newUser(t)
			c := newClient(t)
			for i := range 2 {
				c.open(c.Add, Request{Name: camerafile.Save(t, filepath.Join(t.TempDir(), "shot.ser"), camerafile.SER{Recording: take(i, 0), Unstamped: true})})
			}
			set(c)
			for i, camera := range []int{1, 2} {
				c.supplyRate(camera, 1000)
				c.GoTo(12 + i)
				c.expectFrames(12+i, 5+i)
			}
		})
	}
}

func TestTypedDelayStaysUnderAnotherRateThoughFramesWereMarked(t *testing.T) {
	newUser(t)
	c := newClient(t)
	for i := range 2 {
		c.open(c.Add, Request{Name: shot(t, i, 1000)})
	}
	for i, index := range []int{9, 2} {
		c.GoTo(index)
		c.MarkMoment(c.camera(i + 1))
	}
	c.expectOffsets(0, -7)
	c.SetLock(c.camera(2), Lock{Offset: 3 * frame.Millisecond})
	c.supplyRate(1, 500)
	c.supplyRate(2, 2000)
	c.expectOffsets(0, 3)
}

// arrange sets all that an arrangement keeps, closes the window, and returns the file.
func arrange(c *client, folder string) string {
	for i, camera := range c.Cameras() {
		c.SetLock(camera.Recording, Lock{Offset: frame.Time(2*i) * frame.Millisecond})
		c.SetZoom(camera, compare.Zoom{Scale: float64(i + 1), X: 0.25, Y: 0.5})
	}
	c.SetScreen(arrangement.Screen{Layout: compare.Layout{Mode: compare.Row, Split: 0.1, Mix: 0.2, Gain: 3}, Pair: [2]int{1, 2}, OwnZooms: true})
	c.Close()
	return filepath.Join(folder, "1.cine"+arrangement.Suffix)
}

func TestArrangementOpensAsOneWhereverItsFolderGoes(t *testing.T) {
	c, folder := fourCameras(t)
	c.camera(3).SetZero(new(frame.Number(2)))
	name := filepath.Base(arrange(c, folder))
	moved := filepath.Join(t.TempDir(), "moved")
	check(t, os.Rename(folder, moved))
	c = view(t, filepath.Join(moved, name))
	c.GoTo(2)
	c.expectFrames(2, 2, 12, 2)
	if a := c.Arrangement; a.Layout.Mode != compare.Row || !a.OwnZooms || a.Cameras[3].Zoom.Scale != 4 || c.camera(3).Recipe().Zero == nil {
		t.Errorf("got %+v", a)
	}

	c = view(t, filepath.Join(moved, "4.cine"))
	c.await("the offer", func() bool { return strings.Contains(c.noticeText(), "one of 4 cameras") })
	c.expectNotice("one of 4 cameras").Accept()
	c.settle()
	c.expectOffsets(0, 2, 4, 6)
}

func TestMissingCameraIsNamedAndTheArrangementLosesNothing(t *testing.T) {
	for missing := range 4 {
		c, folder := fourCameras(t)
		path := arrange(c, folder)
		want := readArrangement(t, path)
		gone, away := want.Cameras[missing].Path, filepath.Join(t.TempDir(), "found.cine")
		check(t, os.Rename(gone, away))

		c = newClient(t)
		var problems []string
		c.CameraMissed.Add(func(camera *Camera) { problems = append(problems, camera.Problem()) })
		c.open(c.Open, Request{Name: path})
		if !slices.Equal(problems, []string{gone + " is missing"}) {
			t.Errorf("the problems are %q", problems)
		}
		moment := []int{2, 2, 12, 2}
		c.GoTo(2)
		c.expectFrames(slices.Delete(slices.Clone(moment), missing, missing+1)...)
		want.Layout.Mode = compare.Column
		c.SetScreen(want.Screen)
		c.Close()
		if got := readArrangement(t, path); !reflect.DeepEqual(got, want) {
			t.Errorf("without camera %d, saved %+v\nwant %+v", missing+1, got, want)
		}

		c = view(t, path)
		c.open(func(q Request, done func(*Recording, error)) { c.Locate(c.Cameras()[missing], q, done) }, Request{Name: away})
		c.GoTo(2)
		c.expectFrames(moment...)
		c.Close()
		if got := readArrangement(t, path).Cameras[missing]; got.Path != away || got.Lock != want.Cameras[missing].Lock {
			t.Errorf("once located, it is saved as %+v", got)
		}
	}
}

func TestLocatingOneCameraFindsThoseThatMovedWithIt(t *testing.T) {
	c, folder := fourCameras(t)
	path, away := arrange(c, folder), t.TempDir()
	for _, name := range []string{"2.cine", "3.cine", "4.cine"} {
		check(t, os.Rename(filepath.Join(folder, name), filepath.Join(away, name)))
	}
	c = view(t, path)
	c.Locate(c.Cameras()[2], Request{Name: filepath.Join(away, "3.cine")}, func(*Recording, error) {})
	c.settle()
	c.GoTo(2)
	c.expectFrames(2, 2, 12, 2)
}

func TestRemovingOrMovingACameraKeepsTheOthersInStep(t *testing.T) {
	c, folder := fourCameras(t)
	c = view(t, arrange(c, folder))
	c.GoTo(2)
	c.Remove(c.Cameras()[0])
	c.expectFrames(2, 12, 2)
	c.expectOffsets(0, 2, 4)
	c.expectNotice("1.cine was removed").Accept()
	c.settle()
	c.expectOffsets(0, 2, 4, 6)
	c.Reorder(c.Cameras()[2], 0)
	c.expectFrames(12, 2, 2, 2)
	c.expectOffsets(0, -4, -2, 2)
}

func TestSavingAsLeavesTheFirstFileAsItWas(t *testing.T) {
	c, folder := fourCameras(t)
	first, second := arrange(c, folder), filepath.Join(t.TempDir(), "other"+arrangement.Suffix)
	c = view(t, first)
	c.SaveArrangementAs(second)
	c.Move(c.camera(2), 1)
	c.Close()
	view(t, first).expectOffsets(0, 2, 4, 6)
	view(t, second).expectOffsets(0, 4, 4, 6)
}
