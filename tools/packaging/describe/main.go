// Describe writes what packages and checks need to know of the program. Run it at the top of the checkout.
//
//	describe api                    lists every command and flag
//	describe fill FILE              prints a template with the release and the file types put in
//	describe ico, describe icns     prints the icon for Windows, or for macOS
//	describe man DIR                writes the manual pages
//	describe notices TAGS FILE...   prints the licences of all that a build holds, and those files
//	describe version                prints the release
package main

import (
	"errors"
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
	log.SetFlags(0)
	err := describe(os.Args[1:])
	if err != nil {
		log.Fatal("describe: ", err)
	}
}

func describe(args []string) error {
	switch {
	case len(args) == 1 && args[0] == "api":
		list(cli.Command())
		return nil
	case len(args) == 2 && args[0] == "fill":
		return fill(os.Stdout, args[1])
	case len(args) == 1 && args[0] == "ico":
		return writeICO(os.Stdout)
	case len(args) == 1 && args[0] == "icns":
		return writeICNS(os.Stdout)
	case len(args) >= 2 && args[0] == "notices":
		return writeNotices(os.Stdout, args[1], args[2:])
	case len(args) == 2 && args[0] == "man":
		root := cli.Command()
		root.DisableAutoGenTag = true
		return doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "JLX Player " + version.Number, Manual: "JLX Player"}, args[1])
	case len(args) == 1 && args[0] == "version":
		fmt.Println(version.Number)
		return nil
	}
	return errors.New("give api, fill FILE, ico, icns, man DIR, notices TAGS or version")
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
