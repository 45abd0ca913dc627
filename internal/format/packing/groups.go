package packing

import "encoding/binary"

// The plain Go form of each scheme. A group's bytes are a, b, c…, and its samples p, q…

func unpackMono10p(dst []uint16, src []byte) int {
	count := min(len(dst)/4, len(src)/5)
	for i := range count {
		in, out := (*[5]byte)(src[5*i:]), (*[4]uint16)(dst[4*i:])
		abcd, e := binary.LittleEndian.Uint32(in[:]), uint16(in[4])
		out[0], out[1], out[2], out[3] = uint16(abcd)&1023, uint16(abcd>>10)&1023, uint16(abcd>>20)&1023, uint16(abcd>>30)|e<<2
	}
	return 4 * count
}

func packMono10p(dst []byte, src []uint16) int {
	count := min(len(dst)/5, len(src)/4)
	for i := range count {
		in, out := (*[4]uint16)(src[4*i:]), (*[5]byte)(dst[5*i:])
		p, q, r, s := uint32(in[0]&1023), uint32(in[1]&1023), uint32(in[2]&1023), uint32(in[3])
		binary.LittleEndian.PutUint32(out[:], p|q<<10|r<<20|s<<30)
		out[4] = byte(s >> 2)
	}
	return 4 * count
}

func unpackMono12p(dst []uint16, src []byte) (done int) {
	for at := 0; at < len(src)-2 && done < len(dst)-1; at, done = at+3, done+2 {
		a, b, c := uint16(src[at]), uint16(src[at+1]), uint16(src[at+2])
		dst[done], dst[done+1] = a|b&15<<8, c<<4|b>>4
	}
	return done
}

func packMono12p(dst []byte, src []uint16) (done int) {
	for at := 0; at < len(dst)-2 && done < len(src)-1; at, done = at+3, done+2 {
		p, q := src[done], src[done+1]
		dst[at], dst[at+1], dst[at+2] = byte(p), byte(p>>8&15|q<<4), byte(q>>4)
	}
	return done
}

func unpackMono10Packed(dst []uint16, src []byte) (done int) {
	for at := 0; at < len(src)-2 && done < len(dst)-1; at, done = at+3, done+2 {
		a, b, c := uint16(src[at]), uint16(src[at+1]), uint16(src[at+2])
		dst[done], dst[done+1] = a<<2|b&3, c<<2|b>>4&3
	}
	return done
}

func packMono10Packed(dst []byte, src []uint16) (done int) {
	for at := 0; at < len(dst)-2 && done < len(src)-1; at, done = at+3, done+2 {
		p, q := src[done], src[done+1]
		dst[at], dst[at+1], dst[at+2] = byte(p>>2), byte(p&3|q&3<<4), byte(q>>2)
	}
	return done
}

func unpackMono12Packed(dst []uint16, src []byte) (done int) {
	for at := 0; at < len(src)-2 && done < len(dst)-1; at, done = at+3, done+2 {
		a, b, c := uint16(src[at]), uint16(src[at+1]), uint16(src[at+2])
		dst[done], dst[done+1] = a<<4|b&15, c<<4|b>>4
	}
	return done
}

func packMono12Packed(dst []byte, src []uint16) (done int) {
	for at := 0; at < len(dst)-2 && done < len(src)-1; at, done = at+3, done+2 {
		p, q := src[done], src[done+1]
		dst[at], dst[at+1], dst[at+2] = byte(p>>4), byte(p&15|q<<4), byte(q>>4)
	}
	return done
}

func unpackChronos12(dst []uint16, src []byte) (done int) {
	for at := 0; at < len(src)-2 && done < len(dst)-1; at, done = at+3, done+2 {
		a, b, c := uint16(src[at]), uint16(src[at+1]), uint16(src[at+2])
		dst[done], dst[done+1] = a|b>>4<<8, c<<4|b&15
	}
	return done
}

func packChronos12(dst []byte, src []uint16) (done int) {
	for at := 0; at < len(dst)-2 && done < len(src)-1; at, done = at+3, done+2 {
		p, q := src[done], src[done+1]
		dst[at], dst[at+1], dst[at+2] = byte(p), byte(p>>8<<4|q&15), byte(q>>4)
	}
	return done
}
