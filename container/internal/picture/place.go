package picture

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// Place implements [packing.Scatterer].
func (s *Source) Place(index int) (place packing.Place, err error) {
	err = s.visitFrame(index, func(p *Picture) error {
		place = p.placeAs(s.Facts.Layout, s.pages.File(index))
		return nil
	})
	return place, err
}

// placeAs returns the place of a picture that is a frame of layout l.
func (p *Picture) placeAs(l frame.Layout, file int) packing.Place {
	if p.Place == nil || p.Channels() < l.Channels() {
		return packing.Place{}
	}
	place := p.Place()
	if len(place.Pieces) == 0 || place.Packing.Validate(p.Layout) != nil {
		return packing.Place{}
	}
	place.Packing = p.Orientation.turn(place.Packing)
	place.GreyAsRGB = p.Channels() > l.Channels()
	for i := range place.Pieces {
		place.Pieces[i].File = file
	}
	return place
}
