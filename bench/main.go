// Command bench runs the benchmarks, which lie in the module lab so that users do not inherit their
// libraries. It keeps "go run ./bench" working from the root of a clone, and passes on its flags.
package main

import (
	"log"
	"os"
	"os/exec"
)

func main() {
	log.SetFlags(0)
	benchmarks := exec.Command("go", append([]string{"-C", "lab", "run", "./bench"}, os.Args[1:]...)...)
	benchmarks.Stdout, benchmarks.Stderr = os.Stdout, os.Stderr
	if err := benchmarks.Run(); err != nil {
		log.Fatal(err)
	}
}
