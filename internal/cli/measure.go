package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// A measurement is an entry of measure --json.
type measurement struct {
	quantity
	Kind marks.Kind `json:"kind"`
	// Text is as the window writes the value.
	Text    string     `json:"text"`
	Details []quantity `json:"details"`
	Problem *string    `json:"problem"`
	CSV     *string    `json:"csv"`
	// CFC is the class to which its curves are filtered.
	CFC *cfc.Class `json:"cfc"`
	// filtered says that its value is too.
	filtered bool
}

// A quantity has null for what is unknown.
type quantity struct {
	Name        string      `json:"name"`
	Value       *float64    `json:"value"`
	Uncertainty *float64    `json:"uncertainty"`
	Unit        *gauge.Unit `json:"unit"`
}

func quantityOf(name string, q *gauge.Quantity) quantity {
	if q == nil || math.IsNaN(q.Value) || math.IsInf(q.Value, 0) {
		return quantity{Name: name}
	}
	n := quantity{Name: name, Value: &q.Value, Unit: &q.Unit}
	if !math.IsInf(q.Uncertainty, 0) {
		n.Uncertainty = positive(q.Uncertainty)
	}
	return n
}

type measureFlags struct {
	*recipeFlags
	folder        string
	class         cfc.Class
	asJSON, force bool
}

func newMeasureCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "measure IN --recipe FILE",
		Short: "Print every measurement that is saved in a recipe",
		Long: "Print every measurement that is saved in a recipe, as the window shows it.\n\n" +
			"Values are in metres, seconds and degrees, or in pixels without a calibration.",
		Example: "  jlx measure shot.cine --recipe shot.cine.recipe.json --json --csv curves/",
		Args:    arguments(1, 1),
	}
	f := measureFlags{recipeFlags: addRecipeFlags(c.Flags())}
	c.Flags().BoolVar(&f.asJSON, "json", false, "print one JSON list")
	c.Flags().StringVar(&f.folder, "csv", "", "write each measurement that varies in time into `DIR`")
	c.Flags().Var(&f.class, "cfc", "filter what follows from tracks as SAE J211 does: 60, 180, 600 or 1000")
	c.Flags().BoolVar(&f.force, "force", false, "replace existing files")
	c.RunE = func(c *cobra.Command, args []string) error { return f.run(c.Context(), e, args[0]) }
	return c
}

func (f *measureFlags) run(ctx context.Context, e *env, name string) error {
	if !f.set.Changed("recipe") {
		return usage(fmt.Errorf("name the recipe that has the measurements: the viewer saves it as %s%s", strings.TrimRight(name, `/\`), recipe.Suffix))
	}
	if f.set.Changed("csv") && f.folder == "" {
		return usage(errors.New("--csv needs the name of a folder"))
	}
	if err := e.readAsRecipeDid(ctx, name, f.path); err != nil {
		return err
	}
	r, err := e.open(ctx, name, f.recipeFlags)
	if err != nil {
		return err
	}
	all, err := e.marksToMeasure(r)
	if err != nil {
		return err
	}
	e.warnOfRate(r.Info())
	if f.set.Changed("frames") && len(r.Request.Recipe.Marks.Tracks) > 0 {
		e.log.Warnf("--frames does not shorten saved tracks or their fits: choose a fit's range in the window, or run jlx track on those frames")
	}
	in := r.AnalysisInput()
	in.Progress = e.progress()
	var reports []analyses.Report
	for _, mark := range all {
		mark.CFC = cmp.Or(f.class, mark.CFC)
		report := mark.Report(ctx, in)
		if err := cmp.Or(ctx.Err(), report.Err); workspace.IsFault(ctx, err) {
			return err
		}
		reports = append(reports, report)
	}
	paths, err := f.writeSeries(ctx, r, reports)
	if err != nil {
		return err
	}
	list := []measurement{}
	for i, report := range reports {
		list = append(list, e.describeReport(report, paths[i]))
	}
	if f.asJSON {
		return printJSON(e, list)
	}
	return e.printMeasurements(list)
}

// readAsRecipeDid takes the series and the fields that a recipe was made with, unless a flag names either.
func (e *env) readAsRecipeDid(ctx context.Context, name, path string) error {
	if e.input.Part() != "" || name == "" {
		return nil
	}
	file, err := workspace.ReadRecipe(recipe.UserStore(), path)
	if err != nil {
		return err
	}
	e.input = workspace.ReadingOf(ctx, name, e.input, file.Origin)
	if e.input.Part() != "" {
		e.log.Infof("%s is read as the recipe was made: series %d, fields %v", name, e.input.Series, e.input.Fields)
	}
	return nil
}

// marksToMeasure refuses those that were placed on other frames: their numbers would be
// that recording's.
func (e *env) marksToMeasure(r *workspace.Recording) ([]analyses.Mark, error) {
	file := r.Request.Recipe
	all := analyses.In(file.Marks)
	switch {
	case len(all) == 0:
	case r.Kinship == recipe.Foreign && file.Recording == r.Name:
		return nil, fmt.Errorf("the measurements in %s were made on other frames of that name than %s has: name that recording, without --series or --fields", file.Path, r.Name)
	case r.Kinship == recipe.Foreign:
		return nil, fmt.Errorf("the measurements in %s were made on %s, whose frames are not those of %s: name that recording, or an archive of it", file.Path, file.Recording, r.Name)
	case r.Kinship == recipe.Stranger:
		e.log.Warnf("the measurements in %s were made on %s, and nothing shows that %s has the same frames", file.Path, file.Recording, r.Name)
	}
	return all, nil
}

// writeSeries returns a path for each report, which is empty if it has no file. It writes
// none unless it may write all.
func (f *measureFlags) writeSeries(ctx context.Context, r *workspace.Recording, reports []analyses.Report) ([]string, error) {
	paths, policy := make([]string, len(reports)), atomicfile.Policy{Force: f.force, Inputs: r.Inputs()}
	if f.folder == "" {
		return paths, nil
	}
	for i, report := range reports {
		if report.Series == nil {
			continue
		}
		stem := filepath.Join(f.folder, cmp.Or(printable.FileName(strings.ToLower(report.Name)), string(report.Kind.Name)))
		path := stem + ".csv"
		for n := 2; slices.Contains(paths, path); n++ {
			path = fmt.Sprintf("%s_%d.csv", stem, n)
		}
		paths[i] = path
		if err := policy.Check(path); err != nil {
			return nil, err
		}
	}
	if err := os.MkdirAll(f.folder, 0o777); err != nil {
		return nil, atomicfile.WriteError(f.folder, err)
	}
	for i, path := range paths {
		if path == "" {
			continue
		}
		series, err := reports[i].Series(ctx)
		if err == nil {
			err = cmp.Or(ctx.Err(), atomicfile.Write(path, policy, series.Write))
		}
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func (e *env) describeReport(r analyses.Report, path string) measurement {
	m := measurement{quantity: quantityOf(r.Name, r.Answer), Kind: r.Kind.Name, Text: r.Text, Details: []quantity{}, filtered: r.Filtered}
	for _, n := range r.Numbers {
		m.Details = append(m.Details, quantityOf(n.Name, &n.Quantity))
	}
	problem := r.Doubt
	if errors.Is(r.Err, gauge.ErrUnknownRate) {
		problem = r.Err.Error() + ": supply it with --fps R"
	} else if r.Err != nil {
		problem = r.Err.Error()
	}
	if problem != "" {
		m.Problem = &problem
		e.log.Warnf("%s: %s", r.Name, problem)
	}
	if r.FollowsTracks() && r.CFC != cfc.None {
		m.CFC = &r.CFC
	}
	if path != "" {
		m.CSV = &path
	}
	return m
}

func (e *env) printMeasurements(list []measurement) error {
	if len(list) == 0 {
		return e.printLine("The recipe has no measurements.")
	}
	e.bar.clear()
	table := tabwriter.NewWriter(e.stdout, 0, 0, 2, ' ', 0)
	for _, m := range list {
		text := cmp.Or(m.Text, "no value")
		if m.filtered {
			text += " (" + m.CFC.String() + ")"
		}
		if m.CSV != nil {
			text += "\t" + printable.Line(*m.CSV)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", printable.Line(m.Name), m.Kind, text)
	}
	return table.Flush()
}
