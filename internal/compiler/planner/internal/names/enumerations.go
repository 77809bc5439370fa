package names

import (
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
)

func (n *namer) nameEnumerations() {
	var functions, constants []naming.Request
	for _, t := range n.contract.Types {
		if t.Complex {
			continue
		}
		constants = append(constants, n.constantRequests(t)...)
		if own := n.Types[t]; len(own.Constants) > 0 && len(n.storage.Values(t).Enumeration()) > 0 {
			functions = append(functions,
				naming.Request{Name: own.ID + "Values", Alternative: own.ID + "ValueList", Key: own.ID, Into: &own.Values},
				naming.Request{Name: "Parse" + own.ID, Alternative: "Parse" + own.ID + "Value", Key: own.ID, Into: &own.Parser})
		}
	}
	n.assign(&n.scope, "", functions)
	for i, r := range constants {
		if r.Alternative == r.Name && n.scope.Has(r.Name) {
			constants[i].Alternative += "Value"
		}
	}
	n.assign(&n.scope, "", constants)
}

func (n *namer) constantRequests(t *survey.Type) (requests []naming.Request) {
	own, constants := n.Types[t], n.storage.Simple(t).Constants
	own.Constants = make([]string, len(constants))
	for i, c := range constants {
		name, spelled := naming.Constant(own.ID, c.Value.Text)
		requests = append(requests, naming.Request{
			Name: name, Tag: n.Tags[c.Value.Space], Alternative: spelled, Key: own.ID + " " + c.Value.Text + " " + c.Value.Space, Into: &own.Constants[i],
		})
	}
	return requests
}
