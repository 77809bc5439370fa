package call

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// omittedKeys lists the required values that a JSON text left out. As in Go, the body that was
// read from it has zero values there, which the user may not mean to send.
func omittedKeys(text []byte, body *xsd.Document) []string {
	given, err := xmlio.ToUTF8(text, "")
	if err != nil || body == nil {
		return nil
	}
	sent, err := body.EncodeJSON()
	if err != nil {
		return nil
	}
	var givenValue, sentValue any
	if json.Unmarshal(given, &givenValue) != nil || json.Unmarshal(sent, &sentValue) != nil {
		return nil // it was XML
	}
	return missing("", givenValue, sentValue)
}

func missing(path string, given, sent any) (paths []string) {
	switch sent := sent.(type) {
	case []any:
		items, _ := given.([]any)
		for i := range min(len(items), len(sent)) {
			paths = append(paths, missing(fmt.Sprintf("%s[%d]", path, i), items[i], sent[i])...)
		}
	case map[string]any:
		object, _ := given.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(sent)) {
			if !strings.HasPrefix(key, "$") {
				paths = append(paths, missing(strings.TrimPrefix(path+"."+key, "."), lookUp(object, key), sent[key])...)
			}
		}
	default:
		if given == nil && sent != nil {
			return []string{path}
		}
	}
	return paths
}

// lookUp minds the case of a key as little as decoding does.
func lookUp(object map[string]any, key string) any {
	if value, found := object[key]; found {
		return value
	}
	for other, value := range object {
		if strings.EqualFold(other, key) {
			return value
		}
	}
	return nil
}
