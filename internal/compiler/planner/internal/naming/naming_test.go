package naming_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestExported(t *testing.T) {
	for name, want := range map[string]string{
		"RetentionId": "RetentionID", "itemIds": "ItemIDs", "ItemIDs": "ItemIDs", "GuidType": "GUIDType", "Identity": "Identity",
		"XMLHttpRequest": "XMLHTTPRequest", "first-name.x": "FirstNameX", "ORDER_ID": "OrderID", "USD": "USD", "v1.2": "V1_2",
		"_": "X", "1st": "X1st", "élan": "Élan", "名": "X名", "e\u0301": "E", "ß": "Xß", "url2": "URL2",
	} {
		check.Equal(t, naming.Exported(name), want)
	}
}

func TestClashesDoNotDependOnOrder(t *testing.T) {
	for _, reversed := range []bool{false, true} {
		got := make([]string, 6)
		requests := []naming.Request{
			{Name: "A", Tag: "X", Key: "1", Into: &got[0]},
			{Name: "A", Tag: "Y", Key: "2", Into: &got[1]},
			{Name: "B", Key: "3", Into: &got[2]},
			{Name: "B", Key: "4", Into: &got[3]},
			{Name: "B2", Key: "5", Into: &got[4]},
			{Name: "Taken", Alternative: "TakenAttr", Key: "6", Into: &got[5]},
		}
		if reversed {
			slices.Reverse(requests)
		}
		var scope naming.Scope
		scope.Reserve("Taken")
		scope.Assign(requests...)
		check.Equal(t, got, []string{"AX", "AY", "B", "B3", "B2", "TakenAttr"})
	}
}

func TestTags(t *testing.T) {
	want := map[string]string{
		"http://example.com/2006/types": "Types", "urn:example:orders:v1": "OrdersV1", "urn:example:orders:v2": "OrdersV2",
		"http://example.com/a/common.xsd": "ACommon", "http://example.com/b/common.xsd": "BCommon",
	}
	check.Equal(t, naming.Tags(slices.Collect(maps.Keys(want))), want)
}
