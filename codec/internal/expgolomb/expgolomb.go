// Package expgolomb writes and reads plain bits and Exp-Golomb codes of order
// k, most significant bit first.
//
// The code of x is x + 2^k in binary, after as many zeros as that number has
// bits beyond k+1.
package expgolomb

import "math/bits"

// MaxOrder and MaxValue keep a code word within one 64-bit load.
const (
	MaxOrder = 16
	MaxValue = 1<<27 - 1
)

// Len returns the number of bits in the code of x.
func Len(x uint32, k int) int { return 2*bits.Len32(x+1<<k) - k - 1 }

// Fold maps 0, 1, −1, 2, −2 to 0, 1, 2, 3, 4.
func Fold(v int32) uint32 { return uint32(-v<<1 ^ -v>>31) }

// Unfold is the inverse of Fold.
func Unfold(x uint32) int32 { return -(int32(x>>1) ^ -int32(x&1)) }
