package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/cli/speed"
	"example.org/jlx/internal/gpu"
)

type benchResult struct {
	CPU        cpu.Level `json:"cpu"`
	Threads    int       `json:"threads"`
	Frames     float64   `json:"frames_per_s"`
	Megapixels float64   `json:"megapixels_per_s"`
	Median     float64   `json:"median_ms,omitempty"`
	Worst      float64   `json:"p99_ms,omitempty"`
	// GPU is nil unless one could be used throughout. GPUFrames counts those that it decoded.
	GPU       *string `json:"gpu"`
	GPUFrames int64   `json:"gpu_frames"`
}

func newBenchCommand(e *env) *cobra.Command {
	var asJSON, single bool
	var duration time.Duration
	c := &cobra.Command{
		Use:   "bench IN",
		Short: "Time decoding through the scheduler, with no display",
		Long: `Time decoding through the scheduler, with no display.

The recording is read again and again until the time is up. No frame comes
from the cache of decoded frames, though the file may come from the system's.`,
		Args: arguments(1, 1),
		RunE: func(c *cobra.Command, args []string) error {
			src, err := e.openSource(c.Context(), args[0])
			if err != nil {
				return err
			}
			e.closeAtEnd(src)
			device := e.gpuFor(c.Context(), src.Info())
			result := benchResult{CPU: cpu.Active(), Threads: e.threads}
			if single {
				waits, err := speed.Singles(c.Context(), e.scheduler(), src, duration)
				if err != nil {
					return err
				}
				result.Frames = 1 / waits.Mean().Seconds()
				result.Median, result.Worst = waits.Percentile(50).Seconds()*1e3, waits.Percentile(99).Seconds()*1e3
			} else if result.Frames, err = speed.Playback(c.Context(), e.scheduler(), src, duration); err != nil {
				return err
			}
			result.Megapixels = result.Frames * float64(src.Info().Width*src.Info().Height) / 1e6
			result.noteGPU(device)
			if asJSON {
				return printJSON(e, result)
			}
			_, err = fmt.Fprintln(e.stdout, result)
			return err
		},
	}
	c.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	c.Flags().BoolVar(&single, "single", false, "time one uncached frame at a time, in random order")
	c.Flags().DurationVar(&duration, "time", 2*time.Second, "how long to measure")
	return c
}

// gpuFor returns a device that has finished starting, or nil if none is wanted or can help.
func (e *env) gpuFor(ctx context.Context, info *frame.Info) *gpu.Device {
	if e.wantsGPU && info.Codec != offload.Codec {
		e.wantsGPU = false
		e.log.Warnf("%s: the GPU is not used, since it decodes only the codec %s, and this is %s", info.Name, offload.Codec, info.Codec)
	}
	device := e.gpu()
	if device != nil {
		device.AwaitCheck(ctx)
	}
	return device
}

func (r *benchResult) noteGPU(device *gpu.Device) {
	if device == nil {
		return
	}
	if name, usable := device.Name(); usable {
		r.GPU, r.GPUFrames = &name, device.Decoded()
	}
}

func (r benchResult) String() string {
	if r.GPU != nil {
		return fmt.Sprintf("%s\n%s decoded %d frames", r.speed(), printable.Lines(*r.GPU), r.GPUFrames)
	}
	return r.speed()
}

func (r benchResult) speed() string {
	if r.Median > 0 {
		return fmt.Sprintf("one frame alone: median %.2f ms, 99th percentile %.2f ms (%s kernels)", r.Median, r.Worst, r.CPU)
	}
	return fmt.Sprintf("%.1f frames a second, %.0f megapixels a second (%s kernels, threads: %d)", r.Frames, r.Megapixels, r.CPU, r.Threads)
}
