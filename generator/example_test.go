package generator_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/wsdl"
)

func ExampleGenerate() {
	ctx, path, dir := context.Background(), "../examples/shop/shop.wsdl", "../examples/shop"

	contract, err := wsdl.Load(ctx, []string{path}, wsdl.Options{})
	if err != nil {
		log.Fatal(err) // a source.Diagnostics, with every error and its place
	}
	options := generator.Options{Package: "shop", Embed: true}
	files, err := generator.Generate(contract, options)
	if err != nil {
		log.Fatal(err)
	}
	differences, err := generator.Check(dir, files) // or generator.Write(dir, files)

	fmt.Println(files[0].Name, differences, err)
	// Output: bindings.gen.go [] <nil>
}
