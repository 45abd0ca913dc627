package cpu

import "github.com/klauspost/cpuid/v2"

// zen3 is AMD's first family that has PDEP and PEXT in hardware.
const zen3 = 0x19

// SlowDeposit says that PDEP and PEXT are microcode here, and take up to hundreds of
// cycles, so that a kernel which has them is best left to its plain twin. Only tests change it.
var SlowDeposit = (cpuid.CPU.VendorID == cpuid.AMD || cpuid.CPU.VendorID == cpuid.Hygon) && cpuid.CPU.Family < zen3
