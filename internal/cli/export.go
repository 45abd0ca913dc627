package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/selection"
)

const exportHelp = `Export writes frames in the format that OUT's form asks for:

  dir/ or name_%05d.png   PNG files, named by the camera's frame numbers
  name.png, name.jpg      one picture; name_%05d.jpg gives a file for each frame
  name.tif                one TIFF stack
  name_%05d.jls           JPEG-LS files, for other programs: jlx does not open them
  -                       raw samples on standard output
  name.mp4, name.gif      a clip

All but clips and JPEG files hold the recorded values, unless --display asks for
the picture as shown: 8 bits, with levels, gamma, colour and overlays. So does
--overlay with marks or plot.

Several recordings, or a folder of them, need {name} in OUT, which stands for each
one's name. One that fails does not stop the others.`

const exportExamples = `  jlx export drop.cine frames/ --frames -20:40
  jlx export drop.cine drop.mp4 --filter crop=40,16,333,201 --overlay time,speed
  jlx export drop.cine strip.png --frames 0:50 --strip 6
  jlx export day/*.cine 'clips/{name}.mp4' --recipe day/first.recipe.json`

type exportFlags struct {
	*recipeFlags
	force, displayed, renumber bool
	zoom                       float64
	rate                       frame.Rate
	blend                      export.Blend
	overlays                   overlaysFlag
	caption                    string
	millimetres                float64
	slow                       selection.Frames
	ramp                       export.Ramp
	contactSheet               export.ContactSheet
	pick                       string
	strobe                     export.Strobe
	comparison                 comparisonFlags
}

func newExportCommand(e *env) *cobra.Command {
	f := &exportFlags{rate: export.DefaultRate, ramp: export.Ramp{Factor: export.DefaultFactor}}
	c := &cobra.Command{
		Use: "export IN... OUT", Short: "Write frames as PNG, JPEG, TIFF, JPEG-LS, MP4, GIF or raw samples",
		Long: exportHelp, Example: exportExamples, Args: arguments(2, -1),
		RunE: func(c *cobra.Command, args []string) error {
			return f.run(c.Context(), e, args[:len(args)-1], args[len(args)-1])
		},
	}
	f.add(c.Flags())
	return c
}

func (f *exportFlags) add(set *pflag.FlagSet) {
	f.recipeFlags = addRecipeFlags(set).withDisplay().withSignals()
	set.BoolVar(&f.force, "force", false, "replace existing files")
	set.BoolVar(&f.displayed, "display", false, "write the picture as shown, not the recorded values")
	set.BoolVar(&f.renumber, "renumber", false, "name a sequence's files from 0, in order of time; they still carry the camera's numbers")
	set.Var(&f.overlays, "overlay", "write on the picture any of "+overlayNames)
	set.StringVar(&f.caption, "caption", "", "write `TEXT` on the picture")
	set.Var(&numberFlag{&f.millimetres, 1e-9, 1e9}, "scale", "millimetres in the height of a recorded pixel, for the scale bar and for TIFF")
	set.Var(&numberFlag{&f.zoom, export.MinZoom, export.MaxZoom}, "zoom", "enlarge or reduce the picture as shown")
	set.Var((*rateFlag)(&f.rate), "rate", "frames a second at which a clip plays")
	set.Var(&f.slow, "slow", "a speed ramp: show all of these frames, and hurry through the others")
	set.Var(&countFlag{&f.ramp.Factor, 2, export.MaxFactor}, "speedup", "how many times faster a clip plays outside --slow")
	set.Var(&countFlag{&f.contactSheet.Count, 1, export.MaxTiles}, "strip", "one picture of so many evenly spaced frames, with their times")
	set.StringVar(&f.pick, "pick", "", "a strip of the frames with the numbers `A,B,...`")
	set.Var(&countFlag{&f.contactSheet.Columns, 1, export.MaxTiles}, "columns", "fold a strip into a grid")
	set.Var(&choiceFlag[export.Blend]{&f.blend, export.Blends}, "blend", "one multiple exposure of the frames")
	set.StringVar(&f.strobe.Track, "strobe", "", "a stroboscopic picture of the object that the recipe's `TRACK` follows")
	set.Var(&countFlag{&f.strobe.Every, 1, math.MaxInt32}, "strobe-every", "take the object from every Nth frame, and not so that the copies just clear each other")
	set.Var(&countFlag{&f.strobe.Radius, 1, frame.MaxSide}, "strobe-radius", "how many pixels the object reaches from the tracked point; found if not given")
	f.comparison.add(f.recipeFlags)
}

// checkCompanions finds the flags that mean nothing without another.
func (f *exportFlags) checkCompanions() error {
	for _, need := range append([][]string{{"strobe-every", "strobe"}, {"strobe-radius", "strobe"}, {"speedup", "slow"}, {"columns", "strip", "pick"}}, comparisonNeeds...) {
		if f.set.Changed(need[0]) && !slices.ContainsFunc(need[1:], f.set.Changed) {
			return fmt.Errorf("--%s needs --%s", need[0], strings.Join(need[1:], " or --"))
		}
	}
	if f.set.Changed("strip") && f.set.Changed("pick") {
		return errors.New("choose a strip's frames with either --strip or --pick")
	}
	return nil
}

func (f *exportFlags) run(ctx context.Context, e *env, inputs []string, out string) error {
	target, err := export.ParseTarget(out, e.stdout)
	if err != nil {
		return usage(err)
	}
	if file, ok := target.Writer.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return usage(errors.New("raw samples are not for a terminal: pipe them to a program, or redirect them to a file"))
	}
	if err := f.checkCompanions(); err != nil {
		return usage(err)
	}
	switch {
	case f.renumber && !target.Sequence:
		return usage(fmt.Errorf("--renumber names the files of a sequence, and %v is none: name a folder/ or a pattern such as frame_%%05d.png", target))
	case strings.Contains(out, export.NameField):
		return f.exportEach(ctx, e, inputs, target)
	case len(inputs) > 1:
		return usage(fmt.Errorf("several recordings need %s in the last argument, as in 'clips/%[1]s.mp4'; put a glob of images in quotes", export.NameField))
	}
	return f.export(ctx, e, inputs[0], e.progress(), func(j *export.Job) error {
		j.Target = target
		return nil
	})
}

func (f *exportFlags) exportEach(ctx context.Context, e *env, given []string, target export.Target) error {
	if slices.Contains(given, "") {
		return errEmptyName
	}
	given = e.expand(ctx, given, target.ParentFolder(), nil)
	inputs := holdings.WithoutCompanions(given)
	tasks, err := workspace.ExportTasks(inputs, target)
	if err != nil {
		return usage(err)
	}
	// A recipe that cannot be read is one mistake, and not one for each recording.
	if _, err := f.request("", e.input); err != nil {
		return err
	}
	e.warnOfRejected(ctx, inputs)
	return e.eachInput(ctx, inputs, "could not be exported", func(i int, report progress.Func) error {
		defer e.closeSince(len(e.closers))
		err := f.export(ctx, e, inputs[i], report, func(j *export.Job) error {
			_, err := tasks[i].Aim(j, given)
			return err
		})
		if err != nil && !strings.Contains(err.Error(), inputs[i]) {
			return fmt.Errorf("%s: %w", inputs[i], err)
		}
		return err
	})
}

// export writes one recording. Aim gives the complete job its target.
func (f *exportFlags) export(ctx context.Context, e *env, in string, report progress.Func, aim func(*export.Job) error) error {
	s, err := f.comparison.open(ctx, e, in)
	if err != nil {
		return err
	}
	if err := f.loadSignals(ctx, e, s); err != nil {
		return err
	}
	j := s.Export()
	if err := f.describe(j, s); err != nil {
		return usage(err)
	}
	if err := f.comparison.join(ctx, e, s, j); err != nil {
		return err
	}
	if err := aim(j); err != nil {
		return usageIfUnsuited(err)
	}
	summary, err := j.Summary()
	if err != nil {
		return usage(err)
	}
	f.warnOfUnused(e, j)
	if j.AsDisplayed() && (j.Overlays.Time || j.Overlays.Speed || j.Overlays.Plot) || j.Comparison != nil {
		e.warnOfRate(j.Stream.Info())
	}
	return runExport(ctx, e, j, summary, report)
}

// describe completes the recipe's job by the flags.
func (f *exportFlags) describe(j *export.Job, r *workspace.Recording) (err error) {
	info := r.Info()
	j.Policy.Force, j.Displayed, j.Zoom, j.Rate, j.Blend = f.force, f.displayed, f.zoom, f.rate, f.blend
	j.Renumber = f.renumber
	if f.millimetres > 0 {
		j.MetresPerPixel, j.Bar.Rough = r.ShownPixel(f.millimetres/1000), r.Marks().Lens != nil
	}
	// What a recipe asks for and this recording cannot state is left out, as in
	// the window. What a flag asks for is not.
	j.Overlays = j.Possible(r.Recipe().Overlays)
	j.Overlays.Plot = j.Overlays.Plot && j.Plot != nil
	if f.set.Changed("overlay") {
		j.Overlays = render.Overlays(f.overlays)
		j.Overlays.Caption = r.Recipe().Overlays.Caption
		j.Displayed = j.Displayed || j.Overlays.Marks || j.Overlays.Plot
	}
	if f.set.Changed("signal") && !f.set.Changed("overlay") {
		j.Overlays.Plot = true
	}
	if f.set.Changed("caption") {
		j.Overlays.Caption = f.caption
	}
	if f.set.Changed("slow") {
		j.Ramp = &f.ramp
		if f.ramp.Slow, err = f.slow.Resolve(info); err != nil {
			return err
		}
	}
	if f.set.Changed("strip") || f.set.Changed("pick") {
		j.ContactSheet = &f.contactSheet
	}
	if f.set.Changed("strobe") {
		j.Strobe = &f.strobe
	}
	if f.set.Changed("pick") {
		f.contactSheet.Frames, err = export.ParseFrames(f.pick, info)
	}
	return err
}

func (f *exportFlags) warnOfUnused(e *env, j *export.Job) {
	if f.millimetres > 0 && j.AsDisplayed() && j.Overlays.Marks && !j.LacksMarks() {
		e.log.Warn("--scale sets only the scale bar; the marks' values follow the recipe's calibration")
	}
	if j.Overlays.Plot {
		f.warnOfUnplotted(e)
	}
	if f.set.Changed("overlay") && j.LacksMarks() {
		e.log.Warnf("%s has no tracks, measurements or annotations to draw; name the recipe that has them with --recipe", j.Stream.Info().Name)
	}
	for _, name := range []string{"levels", "gamma", "colour-map", "overlay", "caption", "zoom", "signal"} {
		if f.set.Changed(name) && !j.AsDisplayed() {
			e.log.Warnf("--%s does not change the recorded values that are exported; add --display for the picture as shown", name)
		}
	}
}

func runExport(ctx context.Context, e *env, j *export.Job, summary export.Summary, report progress.Func) error {
	err := j.Run(ctx, report)
	switch {
	case j.Target.Format == export.Raw && isClosedPipe(err):
		e.log.Info("stopped early, because the reader closed the pipe")
		return nil
	case err != nil:
		return err
	case j.Target.Format == export.Raw:
		e.log.Debugf("wrote %v", summary)
		return nil
	}
	e.log.Infof("wrote %v: %v", j.Target, summary)
	for _, omission := range j.Omissions() {
		e.log.Warn(omission)
	}
	if n := j.Neighbours(); n > 0 {
		e.log.Warnf("%v also holds %d files of an earlier export", j.Target, n)
	}
	return nil
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = 109, 232 // Windows' own numbers
	number, _ := errors.AsType[syscall.Errno](err)
	return number == syscall.EPIPE || runtime.GOOS == "windows" && (number == brokenPipe || number == noData)
}
