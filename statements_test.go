package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// hidesWork reports whether the first statement of an if or switch header does
// more than declare what the rest tests, or get the error that it tests.
func hidesWork(first ast.Stmt, tested ast.Expr) bool {
	if first == nil {
		return false
	}
	assignment, assigns := first.(*ast.AssignStmt)
	if !assigns {
		return true
	}
	last := types.ExprString(assignment.Lhs[len(assignment.Lhs)-1])
	isError := strings.HasSuffix(strings.ToLower(last), "err")
	testsIt := tested != nil && slices.Contains([]string{last + " != nil", last + " == nil"}, types.ExprString(tested))
	_, calls := assignment.Rhs[0].(*ast.CallExpr)
	return assignment.Tok != token.DEFINE && !(isError && testsIt && calls && len(assignment.Rhs) == 1)
}

func TestNoWorkIsHiddenInHeaders(t *testing.T) {
	files, headers := token.NewFileSet(), 0
	check := func(first ast.Stmt, tested ast.Expr) {
		headers++
		if hidesWork(first, tested) {
			t.Errorf("%v: give this statement a line of its own", files.Position(first.Pos()))
		}
	}
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if path == "build" {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			switch s := node.(type) {
			case *ast.IfStmt:
				check(s.Init, s.Cond)
			case *ast.SwitchStmt:
				check(s.Init, s.Tag)
			}
		}
		return nil
	})
	if err != nil || headers == 0 {
		t.Errorf("%d headers were found, with the error %v", headers, err)
	}
}
