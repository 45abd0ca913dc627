package tdms

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"example.org/jlx/internal/base/sensor"
)

// rawInput is the input of a scale that takes the stored values.
const rawInput = math.MaxUint32

// scale turns a channel's stored values into those of its unit, by the first of its own, its
// group's and the file's properties that has scales.
func (r *reader) scale(o *object, group, file properties) {
	for _, p := range []properties{o.properties, group, file} {
		count := p.scaleCount()
		if p.texts["NI_Scaling_Status"] == "scaled" {
			return
		}
		if count == 0 {
			continue
		}
		steps, unknown := p.scalesUpTo(count-1, o.index.scalers)
		if unknown != "" {
			r.d.Warn("%s needs a scale that is not supported (%s), so it has the stored numbers, without a unit", o.names[1], unknown)
			o.texts["unit_string"], o.texts["NI_UnitDescription"] = "", ""
			return
		}
		for _, step := range slices.Backward(steps) {
			for i, v := range o.values {
				if !math.IsNaN(v) {
					o.values[i] = sensor.Finite(step(v))
				}
			}
		}
		return
	}
}

const maxScales = 16

func (p properties) scaleCount() int {
	if n, stated := p.numbers["NI_Number_Of_Scales"]; stated && n >= 0 {
		return int(min(n, maxScales))
	}
	n := maxScales
	for n > 0 && p.texts[fmt.Sprintf("NI_Scale[%d]_Scale_Type", n-1)] == "" {
		n--
	}
	return n
}

// scalesUpTo follows the inputs from a scale back to the stored values. Unknown names a scale that is in the way.
func (p properties) scalesUpTo(last int, scalers []scaler) (steps []func(float64) float64, unknown string) {
	for at := float64(last); at != rawInput; {
		kind := p.texts[fmt.Sprintf("NI_Scale[%v]_Scale_Type", at)]
		if kind == "" && len(scalers) > 1 && at != float64(scalers[0].id) {
			return nil, "several DAQmx scalers"
		}
		if kind == "" {
			break
		}
		s := scale{p, fmt.Sprintf("NI_Scale[%v]_%s_", at, kind)}
		step := s.function(kind)
		if step == nil || len(steps) == maxScales {
			return nil, kind
		}
		steps = append(steps, step)
		at = s.number("Input_Source", rawInput)
	}
	return steps, ""
}

// A scale is the properties whose names have a prefix.
type scale struct {
	properties
	prefix string
}

func (s scale) number(name string, otherwise float64) float64 {
	if v, has := s.numbers[s.prefix+name]; has {
		return v
	}
	return otherwise
}

// list returns nil if an entry is missing.
func (s scale) list(name string, usualSize, most float64) (values []float64) {
	size := s.number(name+"_Size", usualSize)
	for i := 0; float64(i) < size; i++ {
		v := s.number(fmt.Sprintf("%s[%d]", name, i), math.NaN())
		if math.IsNaN(v) || size > most {
			return nil
		}
		values = append(values, v)
	}
	return values
}

// function returns nil for a scale that is unknown or incomplete.
func (s scale) function(kind string) func(float64) float64 {
	switch kind {
	case "AdvancedAPI":
		return func(v float64) float64 { return v }
	case "Linear":
		if slope, intercept := s.number("Slope", math.NaN()), s.number("Y_Intercept", 0); !math.IsNaN(slope) {
			return func(v float64) float64 { return v*slope + intercept }
		}
	case "Polynomial":
		return polynomial(s.list("Coefficients", 4, 32))
	case "Table":
		return table(s.list("Pre_Scaled_Values", 0, 1<<16), s.list("Scaled_Values", 0, 1<<16))
	case "Strain":
		return s.strain()
	}
	return nil
}

func polynomial(coefficients []float64) func(float64) float64 {
	if coefficients == nil {
		return nil
	}
	return func(v float64) (sum float64) {
		for _, c := range slices.Backward(coefficients) {
			sum = sum*v + c
		}
		return sum
	}
}

func table(from, to []float64) func(float64) float64 {
	if len(from) < 2 || len(from) != len(to) {
		return nil
	}
	if from[0] > from[1] {
		slices.Reverse(from)
		slices.Reverse(to)
	}
	for i := range from[1:] {
		if from[i] >= from[i+1] {
			return nil
		}
	}
	var line interp.PiecewiseLinear
	if line.Fit(from, to) != nil {
		return nil
	}
	return line.Predict
}

// strain solves a Wheatstone bridge, by NI-DAQmx's numbers for its configurations.
func (s scale) strain() func(float64) float64 {
	const full1, full2, full3, half1, half2, quarter1, quarter2 = 10183, 10184, 10185, 10188, 10189, 10271, 10272
	poisson, rest, excitation := s.number("Poisson_Ratio", 0), s.number("Initial_Bridge_Voltage", 0), s.number("Voltage_Excitation", 0)
	gain := s.number("Bridge_Shunt_Calibration_Gain_Adjustment", 1) / s.number("Gage_Factor", 0)
	leads := 1 + s.number("Lead_Wire_Resistance", 0)/s.number("Gage_Resistance", 1)
	// Each is −a×r / (b + c×r), where r is the ratio of output to excitation.
	terms, known := map[float64][3]float64{
		full1: {1, 1, 0}, full2: {2, 1 + poisson, 0}, full3: {2, 1 + poisson, 1 - poisson},
		half1: {4 * leads, 1 + poisson, 2 * (1 - poisson)}, half2: {2 * leads, 1, 0},
		quarter1: {4 * leads, 1, 2}, quarter2: {4 * leads, 1, 2},
	}[s.number("Configuration", 0)]
	if !known || excitation == 0 || math.IsInf(gain, 0) {
		return nil
	}
	return func(v float64) float64 {
		r := (v - rest) / excitation
		return -gain * terms[0] * r / (terms[1] + terms[2]*r)
	}
}
