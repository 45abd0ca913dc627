package archive

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/input"
)

func isRecording(ctx context.Context, name string, reading input.Options) bool {
	src, err := input.Open(ctx, name, reading)
	if err == nil {
		src.Close()
	}
	return err == nil
}

// A Task is one conversion of a batch.
type Task struct {
	Input, Output string
	// Err is nil, or says why it is not to be tried.
	Err error
}

// TasksFor gives each input's archive a path in a folder. It refuses recordings that
// would share one. A stray file that would share one fails by itself.
func TasksFor(ctx context.Context, inputs []string, folder string, reading input.Options) ([]Task, error) {
	tasks := make([]Task, len(inputs))
	sharers := make(map[string][]*Task)
	for i, name := range inputs {
		tasks[i] = Task{Input: name, Output: filepath.Join(folder, Name(name))}
		key := strings.ToLower(tasks[i].Output)
		sharers[key] = append(sharers[key], &tasks[i])
	}
	for _, task := range tasks {
		key := strings.ToLower(task.Output)
		if err := settle(ctx, sharers[key], reading); err != nil {
			return nil, err
		}
		delete(sharers, key)
	}
	return tasks, nil
}

// settle leaves at most one of some tasks with the same output to be tried.
func settle(ctx context.Context, sharers []*Task, reading input.Options) error {
	if len(sharers) < 2 {
		return nil
	}
	var owner *Task
	for _, task := range sharers {
		switch {
		// With a size given, any file opens as bare frames.
		case reading.Width > 0 && holdings.Notes.Has(task.Input) || !isRecording(ctx, task.Input, reading):
			task.Err = fmt.Errorf("%s was not converted: it does not open as a recording, and jlx info says why", task.Input)
		case owner != nil:
			return fmt.Errorf("%s and %s would both become %s: convert one of them by itself, under another name", owner.Input, task.Input, task.Output)
		default:
			owner = task
		}
	}
	return nil
}
