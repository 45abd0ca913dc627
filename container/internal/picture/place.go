package picture

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// Place implements [packing.Scatterer].
func (s *Source) Place(index int) (place packing.Place, err error) {
	err = s.Visit(index, func(p *Picture) error {
		if err := p.fits(s.Facts.Layout); err != nil {
			return err
		}
		place = p.placeAs(s.Facts.Layout)
		return nil
	})
	return place, err
}

// placeAs returns the place of a picture that is a frame of layout l.
func (p *Picture) placeAs(l frame.Layout) packing.Place {
	if p.Place == nil || p.Channels() < l.Channels() {
		return packing.Place{}
	}
	place := p.Place()
	if len(place.Pieces) == 0 || place.Packing.Validate(p.Layout) != nil {
		return packing.Place{}
	}
	place.GreyAsRGB = p.Channels() > l.Channels()
	for i := range place.Pieces {
		place.Pieces[i].File = p.File
	}
	return place
}
