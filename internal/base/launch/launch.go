// Package launch notes when the process started. It imports only time, so Go
// initialises it before the packages that are slow to start.
package launch

import "time"

// Time is when the process started, apart from the loading of its libraries.
var Time = time.Now()
