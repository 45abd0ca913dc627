// Describe writes what packages and checks need to know of the command line.
//
//	describe api       lists every command and flag
//	describe man DIR   writes the manual pages
//	describe version   prints the release
package main

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"example.org/jlx/internal/base/version"
	"example.org/jlx/internal/cli"
)

func main() {
	root := cli.Command()
	switch args := os.Args[1:]; {
	case len(args) == 1 && args[0] == "api":
		list(root)
	case len(args) == 1 && args[0] == "version":
		fmt.Println(version.Number)
	case len(args) == 2 && args[0] == "man":
		root.DisableAutoGenTag = true
		header := &doc.GenManHeader{Section: "1", Source: "JLX Player " + version.Number, Manual: "JLX Player"}
		if err := doc.GenManTree(root, header, args[1]); err != nil {
			log.Fatal(err)
		}
	default:
		log.Fatal("usage: describe api | man DIR | version")
	}
}

// list leaves out hidden commands, which are no promise.
func list(c *cobra.Command) {
	if c.Hidden {
		return
	}
	fmt.Println("command:", c.CommandPath())
	c.LocalFlags().VisitAll(func(f *pflag.Flag) {
		fmt.Println(strings.TrimSuffix(fmt.Sprintf("command: %s --%s -%s", c.CommandPath(), f.Name, f.Shorthand), " -"))
	})
	for _, child := range c.Commands() {
		list(child)
	}
}
