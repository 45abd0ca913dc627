package render

import (
	"image/color"
	"math"
)

// A ColourMap gives each brightness a colour. Grey leaves a colour picture as
// it is and Inverted makes it a negative; the others show its brightness.
type ColourMap string

// Ocean and Fire grow steadily lighter, so they survive printing in grey and
// colour blindness. Rainbow does not, but tells the most levels apart.
const (
	Grey     ColourMap = "grey"
	Inverted ColourMap = "inverted"
	Ocean    ColourMap = "ocean"
	Fire     ColourMap = "fire"
	Rainbow  ColourMap = "rainbow"
)

// ColourMaps lists the maps in the order of a menu.
var ColourMaps = []ColourMap{Grey, Inverted, Ocean, Fire, Rainbow}

// stops holds each map's evenly spaced colours, darkest sample first.
var stops = map[ColourMap][][3]float64{
	Grey:     {{0, 0, 0}, {255, 255, 255}},
	Inverted: {{255, 255, 255}, {0, 0, 0}},
	Ocean:    {{48, 8, 78}, {62, 56, 132}, {48, 102, 146}, {30, 144, 142}, {52, 182, 118}, {140, 214, 72}, {250, 234, 48}},
	Fire:     {{0, 0, 6}, {48, 12, 92}, {122, 26, 108}, {190, 54, 80}, {238, 108, 32}, {250, 182, 28}, {252, 252, 180}},
	Rainbow:  {{36, 16, 84}, {56, 90, 226}, {32, 178, 238}, {44, 226, 160}, {150, 240, 66}, {240, 208, 48}, {248, 122, 28}, {176, 20, 12}},
}

// At returns the colour of a brightness from 0 to 1.
func (m ColourMap) At(brightness float64) color.RGBA {
	colours, known := stops[m]
	if !known {
		colours = stops[Grey]
	}
	// The conversions forbid fused multiply-adds, so that all processors round alike.
	position := float64(max(0, min(brightness, 1)) * float64(len(colours)-1))
	i := max(0, min(int(position), len(colours)-2))
	mix := func(c int) uint8 {
		return uint8(math.Round(colours[i][c] + float64((colours[i+1][c]-colours[i][c])*(position-float64(i)))))
	}
	return color.RGBA{R: mix(0), G: mix(1), B: mix(2), A: 255}
}

func (m ColourMap) isFalseColour() bool { return m != Grey && m != Inverted }
