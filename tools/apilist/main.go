// Apilist prints the exported Go API of the module in the current folder, one
// promise a line, so that a changed or missing line is an incompatible change.
package main

import (
	"fmt"
	"go/types"
	"log"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

func main() {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes, BuildFlags: []string{"-tags=migrated_fynedo"}}
	pkgs, err := packages.Load(config, "./...")
	if err != nil || packages.PrintErrors(pkgs) > 0 {
		log.Fatal("cannot load the packages: ", err)
	}
	var lines []string
	for _, pkg := range pkgs {
		if pkg.Name == "main" || slices.Contains(strings.Split(pkg.PkgPath, "/"), "internal") {
			continue
		}
		scope := pkg.Types.Scope()
		for _, name := range scope.Names() {
			if object := scope.Lookup(name); object.Exported() {
				for _, line := range describe(object) {
					lines = append(lines, pkg.PkgPath+": "+line)
				}
			}
		}
	}
	slices.Sort(lines)
	fmt.Println(strings.Join(lines, "\n"))
}

func describe(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", object.Name(), text(object.Type()), object.Val().ExactString())}
	case *types.Func:
		return []string{"func " + object.Name() + signature(object)}
	case *types.TypeName:
		return describeType(object.Name(), types.Unalias(object.Type()))
	}
	return []string{"var " + object.Name() + " " + text(object.Type())}
}

func describeType(name string, t types.Type) []string {
	var lines []string
	switch underlying := t.Underlying().(type) {
	case *types.Interface:
		// One line, because a further method breaks the outside implementations.
		var methods []string
		for method := range underlying.Methods() {
			methods = append(methods, method.Name()+signature(method))
		}
		return []string{fmt.Sprintf("type %s interface { %s }", name, strings.Join(methods, "; "))}
	case *types.Struct:
		lines = append(lines, "type "+name+" struct")
		for field := range underlying.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", name, field.Name(), text(field.Type())))
			}
		}
	default:
		lines = append(lines, "type "+name+" "+text(underlying))
	}
	onValue := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if f := method.Obj(); f.Exported() && len(method.Index()) == 1 {
			receiver := name
			if onValue.Lookup(f.Pkg(), f.Name()) == nil {
				receiver = "*" + name
			}
			lines = append(lines, fmt.Sprintf("method (%s) %s%s", receiver, f.Name(), signature(f.(*types.Func))))
		}
	}
	return lines
}

// signature leaves out the parameters' names, which are no promise.
func signature(f *types.Func) string {
	list := func(tuple *types.Tuple) string {
		var names []string
		for v := range tuple.Variables() {
			names = append(names, text(v.Type()))
		}
		return "(" + strings.Join(names, ", ") + ")"
	}
	s := f.Signature()
	line := list(s.Params())
	if s.Variadic() {
		line += " variadic"
	}
	if s.Results().Len() > 0 {
		line += " " + list(s.Results())
	}
	return line
}

func text(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }
