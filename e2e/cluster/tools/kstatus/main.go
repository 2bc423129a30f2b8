// Prints the verdict of kstatus, which is Flux's, on the JSON object on standard input.
package main

import (
	"fmt"
	"io"
	"log"
	"os"

	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"sigs.k8s.io/cli-utils/pkg/kstatus/status"
)

func main() {
	text, err := io.ReadAll(os.Stdin)
	check(err)
	object := &unstructured.Unstructured{}
	check(object.UnmarshalJSON(text))
	result, err := status.Compute(object)
	check(err)
	fmt.Println(result.Status)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
