package archive

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/internal/workspace/input"
)

// Expand replaces each folder that holds several recordings, and is not itself one, by
// what is to be converted in it, which is never the folder for the archives.
func Expand(ctx context.Context, inputs []string, out string) (expanded []string) {
	for _, name := range inputs {
		if entries, err := Unconverted(name); err == nil && holdsRecordings(ctx, name, entries) {
			expanded = append(expanded, slices.DeleteFunc(entries, func(entry string) bool { return len(entries) > 1 && absolute(entry) == absolute(out) })...)
		} else {
			expanded = append(expanded, name)
		}
	}
	return expanded
}

var (
	cameraExtensions = []string{".cine", ".seq", ".ser", ".mraw", ".avi", ".mov", ".mp4", ".mkv"}
	noteExtensions   = []string{".txt", ".csv", ".json", ".log", ".md"}
)

func holdsRecordings(ctx context.Context, folder string, entries []string) bool {
	cameraFiles, images := countWith(entries, cameraExtensions), countWith(entries, imageExtensions)
	switch {
	case images > cameraFiles:
		return false
	case cameraFiles > 1:
		return true
	case cameraFiles == 0 && !slices.ContainsFunc(entries, NamesFolder):
		return false
	}
	// A folder with one Photron header opens as that recording.
	return images > 0 || !isRecording(ctx, folder, input.Options{})
}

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
		case reading.Width > 0 && hasExtension(task.Input, noteExtensions) || !isRecording(ctx, task.Input, reading):
			task.Err = fmt.Errorf("%s was not converted: it does not open as a recording, and jlx info says why", task.Input)
		case owner != nil:
			return fmt.Errorf("%s and %s would both become %s: convert one of them by itself, under another name", owner.Input, task.Input, task.Output)
		default:
			owner = task
		}
	}
	return nil
}
