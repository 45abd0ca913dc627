//go:build !nogui

package clipboard

// XCB reports a failed request as a value. Xlib would end the program, as
// when the window that asked for the picture has closed.

// #cgo LDFLAGS: -lxcb
// #include <stdlib.h>
// #include <xcb/xcb.h>
import "C"

import (
	"errors"
	"slices"
	"unsafe"
)

const (
	// leastRequestSize is what every X server takes.
	leastRequestSize = 16 << 10
	// requestHeaderSize leaves room for the fields of a request that sets a property.
	requestHeaderSize = 32
)

// An x11Owner holds the clipboard on a connection of its own, and hands the picture to whoever asks.
type x11Owner struct {
	connection              *C.xcb_connection_t
	clipboard, targets, png C.xcb_atom_t
	file                    []byte
}

// offerOnX11 returns once the server has named us the clipboard's owner.
func offerOnX11(file []byte) error {
	o := &x11Owner{connection: C.xcb_connect(nil, nil), file: file}
	if C.xcb_connection_has_error(o.connection) != 0 || !o.take() {
		C.xcb_disconnect(o.connection)
		return errors.New("the X server did not give its clipboard: try again")
	}
	go o.serve()
	return nil
}

// atom returns none if the connection is lost.
func (o *x11Owner) atom(name string) C.xcb_atom_t {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	reply := C.xcb_intern_atom_reply(o.connection, C.xcb_intern_atom(o.connection, 0, C.uint16_t(len(name)), text), nil)
	if reply == nil {
		return C.XCB_NONE
	}
	defer C.free(unsafe.Pointer(reply))
	return reply.atom
}

func (o *x11Owner) take() bool {
	c := o.connection
	root := C.xcb_setup_roots_iterator(C.xcb_get_setup(c)).data.root
	o.clipboard, o.targets, o.png = o.atom("CLIPBOARD"), o.atom("TARGETS"), o.atom(pngType)
	window := C.xcb_generate_id(c)
	C.xcb_create_window(c, 0, window, root, 0, 0, 1, 1, 0, C.XCB_WINDOW_CLASS_INPUT_ONLY, C.XCB_COPY_FROM_PARENT, 0, nil)
	C.xcb_set_selection_owner(c, window, o.clipboard, C.XCB_CURRENT_TIME)
	reply := C.xcb_get_selection_owner_reply(c, C.xcb_get_selection_owner(c, o.clipboard), nil)
	defer C.free(unsafe.Pointer(reply))
	return reply != nil && reply.owner == window
}

// serve ends when something else is copied, or the server goes.
func (o *x11Owner) serve() {
	defer C.xcb_disconnect(o.connection)
	const sentByClient = 0x80
	for {
		event := C.xcb_wait_for_event(o.connection)
		if event == nil {
			return
		}
		kind := event.response_type &^ sentByClient
		if kind == C.XCB_SELECTION_REQUEST {
			o.answer((*C.xcb_selection_request_event_t)(unsafe.Pointer(event)))
		}
		C.free(unsafe.Pointer(event))
		if kind == C.XCB_SELECTION_CLEAR {
			return
		}
	}
}

func (o *x11Owner) answer(request *C.xcb_selection_request_event_t) {
	c, property := o.connection, request.property
	if property == C.XCB_NONE {
		property = request.target
	}
	switch request.target {
	case o.targets:
		offered := [...]C.xcb_atom_t{o.targets, o.png}
		C.xcb_change_property(c, C.XCB_PROP_MODE_REPLACE, request.requestor, property, C.XCB_ATOM_ATOM, 32, C.uint32_t(len(offered)), unsafe.Pointer(&offered))
	case o.png:
		// A file may be larger than the server's largest request, which is counted in words.
		chunkSize := max(4*int(C.xcb_get_maximum_request_length(c)), leastRequestSize) - requestHeaderSize
		mode := C.uint8_t(C.XCB_PROP_MODE_REPLACE)
		for chunk := range slices.Chunk(o.file, chunkSize) {
			C.xcb_change_property(c, mode, request.requestor, property, o.png, 8, C.uint32_t(len(chunk)), unsafe.Pointer(&chunk[0]))
			mode = C.XCB_PROP_MODE_APPEND
		}
	default:
		property = C.XCB_NONE
	}
	// An event is sent as 32 bytes, which is more than this one's fields.
	notice := struct {
		event C.xcb_selection_notify_event_t
		_     [8]byte
	}{event: C.xcb_selection_notify_event_t{response_type: C.XCB_SELECTION_NOTIFY, time: request.time,
		requestor: request.requestor, selection: request.selection, target: request.target, property: property}}
	C.xcb_send_event(c, 0, request.requestor, 0, (*C.char)(unsafe.Pointer(&notice)))
	C.xcb_flush(c)
}
