//go:build !nogui

package look

import (
	"fmt"
	"hash/crc32"
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
)

// An Icon is SVG elements on a grid of 24 by 24. They are stroked, and those
// with fill="ink" are filled too.
type Icon string

// The window's icons.
const (
	Play            Icon = `<path fill="ink" d="M8 5.5L19 12L8 18.5Z"/>`
	PlayBack        Icon = `<path fill="ink" d="M16 6.5L7 12L16 17.5Z"/>`
	Pause           Icon = `<path fill="ink" d="M7 6H9.5V18H7ZM14.5 6H17V18H14.5Z"/>`
	StepBack        Icon = `<path d="M14.5 6L8.5 12L14.5 18"/>`
	StepOn          Icon = `<path d="M9.5 6L15.5 12L9.5 18"/>`
	First           Icon = `<path d="M6.5 6V18M17 6L11 12L17 18"/>`
	Last            Icon = `<path d="M17.5 6V18M7 6L13 12L7 18"/>`
	MarkIn          Icon = `<path d="M12 5H7V19H12M12 12H18"/>`
	MarkOut         Icon = `<path d="M12 5H17V19H12M12 12H6"/>`
	Loop            Icon = `<path d="M4 12V10Q4 7 7 7H19M16 4L19 7L16 10M20 12V14Q20 17 17 17H5M8 14L5 17L8 20"/>`
	PingPong        Icon = `<path d="M3 6V18M21 6V18M7 12H17M10 9L7 12L10 15M14 9L17 12L14 15"/>`
	Trigger         Icon = `<path d="M13 3L6 13.5H11.5L11 21L18 10.5H12.5Z"/>`
	Open            Icon = `<path d="M3 6H9.5L11.5 8.5H21V19H3Z"/>`
	Export          Icon = `<path d="M12 15V4M8 8L12 4L16 8M5 13V20H19V13"/>`
	Pan             Icon = `<path d="M12 3V21M3 12H21M9.5 5.5L12 3L14.5 5.5M9.5 18.5L12 21L14.5 18.5M5.5 9.5L3 12L5.5 14.5M18.5 9.5L21 12L18.5 14.5"/>`
	Crop            Icon = `<path d="M7 3V17H21M3 7H17V21"/>`
	Ruler           Icon = `<path d="M3 8H21V16H3ZM7.5 8V12M12 8V12M16.5 8V12"/>`
	Axes            Icon = `<path d="M6 4V18H20M3.5 6.5L6 4L8.5 6.5M17.5 15.5L20 18L17.5 20.5"/>`
	Flag            Icon = `<path d="M6 21V4H18L15 8.5L18 13H6"/>`
	Pipette         Icon = `<path d="M4 20L5 16L14 7L17 10L8 19ZM12.5 5.5L18.5 11.5"/><path fill="ink" d="M15 7L18 4L20 6L17 9Z"/>`
	Close           Icon = `<path d="M7 7L17 17M17 7L7 17"/>`
	Add             Icon = `<path d="M12 6V18M6 12H18"/>`
	Remove          Icon = `<path d="M6 12H18"/>`
	Delete          Icon = `<path d="M5 7H19M10 7V4.5H14V7M7 7L8 20H16L17 7"/>`
	Up              Icon = `<path d="M7 14.5L12 9.5L17 14.5"/>`
	Down            Icon = `<path d="M7 9.5L12 14.5L17 9.5"/>`
	Tick            Icon = `<path d="M5.5 12.5L10 17L18.5 7.5"/>`
	Alert           Icon = `<path d="M12 4L21.5 20H2.5ZM12 10V14M12 17V17.2"/>`
	Info            Icon = `<circle cx="12" cy="12" r="9"/><path d="M12 11V16.5M12 7.7V8"/>`
	SidePanel       Icon = `<path d="M3 5H21V19H3ZM15 5V19"/>`
	FullScreen      Icon = `<path d="M4 9V4H9M15 4H20V9M20 15V20H15M9 20H4V15"/>`
	LeaveFullScreen Icon = `<path d="M9 4V9H4M15 4V9H20M20 15H15V20M4 15H9V20"/>`
	Film            Icon = `<path d="M3 5H21V19H3ZM7.5 5V19M16.5 5V19M3 12H7.5M16.5 12H21"/>`
)

// In returns the icon drawn in a colour.
func (i Icon) In(c color.NRGBA) fyne.Resource { return inked{i, c} }

// An inked icon is written out when it is drawn, since Fyne takes the width of
// a stroke in pixels, and so only then is it known.
type inked struct {
	icon Icon
	ink  color.NRGBA
}

// Name differs whenever Content does, since Fyne caches pictures by name.
func (i inked) Name() string { return fmt.Sprintf("icon-%08x.svg", crc32.ChecksumIEEE(i.Content())) }

func (i inked) Content() []byte {
	ink := fmt.Sprintf(`"#%02x%02x%02x"`, i.ink.R, i.ink.G, i.ink.B)
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24">`+
		`<g fill="none" stroke=%s stroke-width="%.2f" stroke-linecap="round" stroke-linejoin="round">%s</g></svg>`,
		ink, 1.5*Scale(), strings.ReplaceAll(string(i.icon), `"ink"`, ink))
}
