package windowtest

import (
	"bytes"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"example.org/jlx/internal/testkit/fixture"
)

// A Process is the program, which may not have a window yet. It ends with the test.
type Process struct {
	t              testing.TB
	cmd            *exec.Cmd
	stdout, stderr bytes.Buffer
	exited         chan struct{}
}

// Launch starts the program, and waits for nothing.
func (s *Screen) Launch(args ...string) *Process {
	s.t.Helper()
	return s.launch(exec.Command(Program(s.t), args...))
}

func (s *Screen) launch(cmd *exec.Cmd) *Process {
	s.t.Helper()
	p := &Process{t: s.t, cmd: cmd, exited: make(chan struct{})}
	cmd.Env, cmd.Stderr = s.Env, &p.stderr
	// Its own children may keep its output open.
	cmd.WaitDelay = time.Second
	if cmd.Stdout == nil {
		cmd.Stdout = &p.stdout
	}
	if err := p.cmd.Start(); err != nil {
		s.t.Fatal(err)
	}
	go func() {
		_ = p.cmd.Wait()
		close(p.exited)
	}()
	s.t.Cleanup(func() {
		_ = p.cmd.Process.Kill()
		<-p.exited
		if s.t.Failed() && p.stderr.Len() > 0 {
			s.t.Logf("the program's messages:\n%s", &p.stderr)
		}
	})
	return p
}

// Signal sends a signal, and returns how the program ended.
func (p *Process) Signal(signal os.Signal) *os.ProcessState {
	p.t.Helper()
	if err := p.cmd.Process.Signal(signal); err != nil {
		p.t.Fatal(err)
	}
	return p.Exit()
}

// Exit waits for the program to end. If it hangs, the test fails with its goroutines.
func (p *Process) Exit() *os.ProcessState {
	p.t.Helper()
	if !p.endsWithin(fixture.Timeout) {
		_ = p.cmd.Process.Signal(syscall.SIGQUIT)
		p.endsWithin(fixture.Timeout)
		p.t.Fatal("the program did not end")
	}
	return p.cmd.ProcessState
}

func (p *Process) endsWithin(limit time.Duration) bool {
	select {
	case <-p.exited:
		return true
	case <-time.After(limit):
		return false
	}
}

// Messages returns the standard error of a program that has ended.
func (p *Process) Messages() string { return p.stderr.String() }
