// The judge of Go, which is go/parser.
package main

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
)

var declarations = map[token.Token]string{token.IMPORT: "Import", token.CONST: "Constants", token.VAR: "Variables", token.TYPE: "Types"}

func kindOf(node ast.Node) string {
	switch node := node.(type) {
	case *ast.BinaryExpr:
		return "Binary"
	case *ast.UnaryExpr, *ast.StarExpr:
		return "Unary"
	case *ast.CallExpr:
		return "Call"
	case *ast.CompositeLit:
		// Without its type, it is only a list of elements.
		if node.Type != nil {
			return "Composite"
		}
	case *ast.FuncLit:
		return "FunctionLiteral"
	case *ast.FuncDecl:
		return "Function"
	case *ast.GenDecl:
		return declarations[node.Tok]
	}
	return ""
}

func judge(text string) any {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", text, parser.SkipObjectResolution)
	if err != nil {
		return false
	}
	spans := [][]any{}
	offset := files.File(file.Pos()).Offset
	ast.Inspect(file, func(node ast.Node) bool {
		if kind := kindOf(node); kind != "" {
			spans = append(spans, []any{kind, offset(node.Pos()), offset(node.End())})
		}
		return true
	})
	return spans
}

func main() {
	questions, answers := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for question := [2]string{}; questions.Decode(&question) == nil; {
		answers.Encode(judge(question[1]))
	}
}
