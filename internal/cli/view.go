package cli

import (
	"github.com/spf13/cobra"
)

func newViewCommand(*env) *cobra.Command {
	return &cobra.Command{
		Use:   "jlx [IN]",
		Short: "View, measure, export and archive high-speed camera recordings",
	}
}
