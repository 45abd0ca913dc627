//go:build !nogui

// Package look holds the window's colours, sizes and icons.
package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// The palette is neutral, so that the picture's own colours are judged truly.
var (
	// Backdrop lies behind graphs and entries.
	Backdrop = rgb(0x0e0f11)
	Panel    = rgb(0x191b1e)
	// Raised is the ground of menus, dialogs and notices.
	Raised  = rgb(0x26292d)
	Control = rgb(0x33373d)
	Rule    = rgb(0x34373c)
	Text    = rgb(0xe4e6e9)
	Muted   = rgb(0x9ba1a9)
	Faint   = rgb(0x62676f)
	Accent  = rgb(0x55aaff)
	Good    = rgb(0x5fc98a)
	Warning = rgb(0xf2b84b)
	Danger  = rgb(0xff6b62)
	Hover   = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0x16}
	Shade   = color.NRGBA{A: 0x90}
)

// Sizes, in Fyne's units.
const (
	TextSize    = 13
	CaptionSize = 11
	HeadingSize = 16
	IconSize    = 18
	Radius      = 4
	// Gap separates related controls, and Margin surrounds groups of them.
	Gap    = 6
	Margin = 12
	// Indent lines up the timeline, the transport and the status bar.
	Indent = 14
	// PanelWidth is that of the side panel's content.
	PanelWidth = 288
)

func rgb(v uint32) color.NRGBA {
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 0xff}
}

// Alpha returns c with another opacity.
func Alpha(c color.NRGBA, a uint8) color.NRGBA {
	c.A = a
	return c
}

// Theme returns the look for Fyne's own widgets.
func Theme() fyne.Theme { return dark{theme.DefaultTheme()} }

type dark struct{ fyne.Theme }

var colours = map[fyne.ThemeColorName]color.Color{
	theme.ColorNameBackground:          Panel,
	theme.ColorNameButton:              Control,
	theme.ColorNameDisabled:            Faint,
	theme.ColorNameDisabledButton:      Raised,
	theme.ColorNameError:               Danger,
	theme.ColorNameFocus:               Alpha(Accent, 0x60),
	theme.ColorNameForeground:          Text,
	theme.ColorNameForegroundOnPrimary: Backdrop,
	theme.ColorNameHeaderBackground:    Raised,
	theme.ColorNameHover:               Hover,
	theme.ColorNameHyperlink:           Accent,
	theme.ColorNameInputBackground:     Backdrop,
	theme.ColorNameInputBorder:         rgb(0x4a4f57),
	theme.ColorNameMenuBackground:      Raised,
	theme.ColorNameOverlayBackground:   Raised,
	theme.ColorNamePlaceHolder:         rgb(0x7d838c),
	theme.ColorNamePrimary:             Accent,
	theme.ColorNameScrollBar:           Faint,
	theme.ColorNameScrollBarBackground: color.Transparent,
	theme.ColorNameSelection:           Alpha(Accent, 0x50),
	theme.ColorNameSeparator:           Rule,
	theme.ColorNameShadow:              Alpha(Shade, 0x50),
	theme.ColorNameSuccess:             Good,
	theme.ColorNameWarning:             Warning,
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText:           TextSize,
	theme.SizeNameCaptionText:    CaptionSize,
	theme.SizeNameSubHeadingText: HeadingSize,
	theme.SizeNameHeadingText:    20,
	theme.SizeNameInlineIcon:     IconSize,
	theme.SizeNameInnerPadding:   6,
	theme.SizeNamePadding:        4,
	theme.SizeNameLineSpacing:    2,
	theme.SizeNameInputRadius:    Radius,
	theme.SizeNameButtonRadius:   Radius,
	theme.SizeNameScrollBar:      10,
	// Blurring the window behind a dialog is slow without a graphics card.
	theme.SizeNameModalBlurRadius: 0,
}

func (d dark) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	if c, ok := colours[name]; ok {
		return c
	}
	return d.Theme.Color(name, theme.VariantDark)
}

func (d dark) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return d.Theme.Size(name)
}
