// This joins package testing for the tests that run under Wine. Wine 8 refuses the newer
// call that deletes a file with a status that Go does not expect, so os.RemoveAll would fail.

package testing

import "internal/syscall/windows"

func init() { windows.TestDeleteatFallback = true }
