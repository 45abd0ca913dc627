package tiff

type tag uint16

const (
	tagKind         tag = 254
	tagOldKind      tag = 255
	tagWidth        tag = 256
	tagHeight       tag = 257
	tagBits         tag = 258
	tagCompression  tag = 259
	tagPhotometric  tag = 262
	tagFillOrder    tag = 266
	tagDescription  tag = 270
	tagMake         tag = 271
	tagModel        tag = 272
	tagStripOffsets tag = 273
	tagOrientation  tag = 274
	tagSamples      tag = 277
	tagStripRows    tag = 278
	tagStripSizes   tag = 279
	tagXResolution  tag = 282
	tagYResolution  tag = 283
	tagPlanar       tag = 284
	tagSoftware     tag = 305
	tagDate         tag = 306
	tagPredictor    tag = 317
	tagPalette      tag = 320
	tagTileWidth    tag = 322
	tagTileHeight   tag = 323
	tagTileOffsets  tag = 324
	tagTileSizes    tag = 325
	tagSubIFDs      tag = 330
	tagSampleFormat tag = 339
	tagJPEGTables   tag = 347
	tagImageDepth   tag = 32997

	tagExposure     tag = 33434
	tagMetaMorph    tag = 33629
	tagExif         tag = 34665
	tagSerial       tag = 42033
	tagMicroManager tag = 51123
)

// The tags of DNG and CinemaDNG.
const (
	tagPatternSize      tag = 33421
	tagPattern          tag = 33422
	tagDNGVersion       tag = 50706
	tagCameraModel      tag = 50708
	tagPlaneColours     tag = 50710
	tagPatternLayout    tag = 50711
	tagLinearisation    tag = 50712
	tagBlack            tag = 50714
	tagColumnBlack      tag = 50715
	tagRowBlack         tag = 50716
	tagWhite            tag = 50717
	tagDefaultScale     tag = 50718
	tagCropOrigin       tag = 50719
	tagCropSize         tag = 50720
	tagColourMatrix1    tag = 50721
	tagColourMatrix2    tag = 50722
	tagNeutral          tag = 50728
	tagWhiteXY          tag = 50729
	tagActiveArea       tag = 50829
	tagSubTile          tag = 50974
	tagRowInterleave    tag = 50975
	tagOpcodes1         tag = 51008
	tagOpcodes2         tag = 51009
	tagOpcodes3         tag = 51022
	tagTimeCode         tag = 51043
	tagFrameRate        tag = 51044
	tagColumnInterleave tag = 52547
)
