package packing

// A Locator is the part of a [Source] that says how and where frames are
// stored. A frame that is stored in some other way has an empty extent.
type Locator interface {
	Packing() Packing
	Extent(index int) (Extent, error)
}
