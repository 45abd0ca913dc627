// Package peers wraps the libraries that the codecs are measured against:
// CharLS (JPEG-LS) and libaec (the CCSDS Rice coder).
//
// It serves benchmarks and comparisons only, and is empty without the build
// tag peers, which needs cgo and Debian's libcharls-dev and libaec-dev.
//
// An encoder writes over dst, and replaces it only if its capacity is too
// small: pass the last result back in, and a timed loop allocates nothing.
package peers
