package opencl

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unsafe"
)

var (
	getPlatformIDs = declare("clGetPlatformIDs")
	getDeviceIDs   = declare("clGetDeviceIDs")
	getDeviceInfo  = declare("clGetDeviceInfo")
)

// A property is a cl_device_info.
type property uintptr

const (
	deviceType        property = 0x1000
	maxComputeUnits   property = 0x1002
	maxWorkItemSizes  property = 0x1005
	maxMemAllocSize   property = 0x1010
	globalMemSize     property = 0x101f
	localMemSize      property = 0x1023
	endianLittle      property = 0x1026
	available         property = 0x1027
	compilerAvailable property = 0x1028
	deviceName        property = 0x102b
	deviceVersion     property = 0x102f
	hostUnifiedMemory property = 0x1035
)

const typeGPU, typeAll = 1 << 2, 0xffffffff

// A Device can compile and run OpenCL C 1.2.
type Device struct {
	id, platform uintptr

	Name  string
	IsGPU bool
	// SharesMemory says that its memory is the computer's own.
	SharesMemory bool
	ComputeUnits int
	// The sizes are in bytes.
	Memory, LargestBuffer, LocalMemory int64
}

// Devices lists those of all drivers. A driver that fails has none.
func Devices() (devices []Device) {
	const most = 32
	var platforms, ids [most]uintptr
	var platformCount, count uint32
	if getPlatformIDs.call(most, uintptr(unsafe.Pointer(&platforms)), uintptr(unsafe.Pointer(&platformCount))) != nil {
		return nil
	}
	for _, platform := range platforms[:min(platformCount, most)] {
		if getDeviceIDs.call(platform, typeAll, most, uintptr(unsafe.Pointer(&ids)), uintptr(unsafe.Pointer(&count))) != nil {
			continue
		}
		for _, id := range ids[:min(count, most)] {
			if d := (Device{id: id, platform: platform}); d.suits() {
				devices = append(devices, d.described())
			}
		}
	}
	return devices
}

func (d Device) suits() bool {
	var major, minor int
	_, _ = fmt.Sscanf(d.text(deviceVersion), "OpenCL %d.%d", &major, &minor)
	return (major > 1 || minor >= 2) && d.number(available) != 0 && d.number(compilerAvailable) != 0 && d.number(endianLittle) != 0
}

func (d Device) described() Device {
	d.Name, d.IsGPU = d.text(deviceName), d.number(deviceType)&typeGPU != 0
	d.SharesMemory, d.ComputeUnits = !d.IsGPU || d.number(hostUnifiedMemory) != 0, int(d.number(maxComputeUnits))
	d.Memory, d.LargestBuffer, d.LocalMemory = d.number(globalMemSize), d.number(maxMemAllocSize), d.number(localMemSize)
	return d
}

// info is all zeros for what the device does not say.
func (d Device) info(p property) []byte {
	value := make([]byte, 1024)
	if getDeviceInfo.call(d.id, uintptr(p), uintptr(len(value)), uintptr(unsafe.Pointer(&value[0])), 0) != nil {
		clear(value)
	}
	return value
}

// number returns a property of up to 64 bits, or the first of a list.
func (d Device) number(p property) int64 { return int64(binary.LittleEndian.Uint64(d.info(p))) }

func (d Device) text(p property) string { return textOf(d.info(p)) }

func textOf(value []byte) string {
	text, _, _ := strings.Cut(string(value), "\x00")
	return strings.TrimSpace(text)
}
