package driver

import (
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
)

// role is the first argument of the process. The second has its two handles.
const role = "opencl-driver-process"

// Any program that can start the process must be able to be it, tests among them. So it
// begins here and not in main, which also spares it the start-up of the window's packages.
func init() {
	if len(os.Args) != 3 || os.Args[1] != role {
		return
	}
	var replies, shared handle
	if _, err := fmt.Sscan(os.Args[2], &replies, &shared); err == nil {
		serve(os.Stdin, os.NewFile(uintptr(replies), "replies"), shared)
		// This runs none of the driver's clean-ups, which may hang.
		syscall.Exit(0)
	}
}

// Manners say how the process is to behave.
type Manners struct {
	// LowPriority has it leave the cores to others, while it compiles or if its device is the processor.
	LowPriority bool
	// Output may be nil. It receives what the driver prints.
	Output *os.File
}

// A Process is one that was started. It ends by itself when this program does.
type Process struct {
	// Shared is valid until Release.
	Shared []byte

	cmd      *exec.Cmd
	requests *gob.Encoder
	replies  *gob.Decoder
	pipe     io.Closer
}

// Start starts the process, which then waits for the Setup.
func Start(s Setup, m Manners) (*Process, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	memory, err := newSharedMemory(s.SharedSize())
	if err != nil {
		return nil, err
	}
	defer memory.Close()
	replies, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirs.Close()
	p := &Process{cmd: exec.Command(program, role), replies: gob.NewDecoder(replies), pipe: replies}
	p.Shared, err = handle(memory.Fd()).mapMemory(s.SharedSize())
	if err == nil {
		err = p.start(m, theirs, memory)
	}
	if err != nil {
		p.Release()
		return nil, err
	}
	return p, nil
}

func (p *Process) start(m Manners, replies, memory *os.File) error {
	if m.Output != nil {
		p.cmd.Stdout, p.cmd.Stderr = m.Output, m.Output
	}
	// Go preempts by interrupting threads, which a driver's calls and signal handlers need not survive.
	p.cmd.Env = append(os.Environ(), "GODEBUG=asyncpreemptoff=1")
	requests, err := p.cmd.StdinPipe()
	if err != nil {
		return err
	}
	p.requests = gob.NewEncoder(requests)
	return startApart(p.cmd, m.LowPriority, replies, memory)
}

// SetUp sends the first message.
func (p *Process) SetUp(s Setup) error { return p.requests.Encode(s) }

// Send may wait for as long as the process hangs. One goroutine calls it.
func (p *Process) Send(r Request) error { return p.requests.Encode(r) }

// Receive waits for the next reply. One goroutine calls it.
func (p *Process) Receive() (r Reply, err error) {
	err = p.replies.Decode(&r)
	return r, err
}

// ID returns the system's number for the process.
func (p *Process) ID() int { return p.cmd.Process.Pid }

// Kill ends the process, and does not wait for that.
func (p *Process) Kill() { _ = p.cmd.Process.Kill() }

// Wait returns how the process ended.
func (p *Process) Wait() string {
	_ = p.cmd.Wait()
	return p.cmd.ProcessState.String()
}

// Release frees the shared memory and the pipe.
func (p *Process) Release() {
	_ = p.pipe.Close()
	if p.Shared != nil {
		unmapMemory(p.Shared)
	}
}
