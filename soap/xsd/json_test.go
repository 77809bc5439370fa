package xsd_test

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/kinds"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

func asJSON[T any](value T) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err.Error()
	}
	return strings.TrimSpace(out.String())
}

// TestThereIsOneJSONForm holds encoding/json, generated tables and tables with no struct to the
// same text, and each to a trip that loses nothing.
func TestThereIsOneJSONForm(t *testing.T) {
	contract := check.Must(wsdl.Load(t.Context(), []string{"../../internal/testkit/kinds/kinds.xsd"}, wsdl.Options{}))
	structless := check.Must(dynamic.New(contract, dynamic.Options{})).Schema
	for _, file := range []string{"plain.xml", "home.xml"} {
		document := kindsDocument(kindsFile(file))
		original, want := string(check.Must(document.Encode())), asJSON(document.Value())
		for _, schema := range []*xsd.Schema{kinds.Schema(), structless} {
			check.Equal(t, string(check.Must(check.Must(schema.Decode(kindsFile(file), xsd.Strict)).EncodeJSON())), want)
			again := check.Must(xsd.Declaration{Schema: schema, Name: document.Name()}.DecodeJSON([]byte(want)))
			check.Equal(t, string(check.Must(again.Encode())), original)
		}
		reflect.ValueOf(document.Value()).Elem().SetZero()
		check.OK(t, json.Unmarshal([]byte(want), document.Value()))
		check.Equal(t, string(check.Must(document.Encode())), original)
	}
}

func TestWhatJSONLooksLike(t *testing.T) {
	check.Contains(t, asJSON(*kindsDocument(kindsFile("home.xml")).Value().(*kinds.Home)),
		`{"$type":"Dog","Name":"Rex","Weight":"INF"}`, `"Guest":{"$nil":true,"$type":"Puppy","Name":"","Weight":0,"Weeks":3}`,
		`"Reading":[1e+21,"-INF"]`, `"Home":{"Guest":null}`)
	check.Contains(t, asJSON(kindsDocument(kindsFile("plain.xml")).Value()),
		`"Price":[{"Value":19.90},{"$nil":true,"Value":0,"Why":"unknown"},null]`, `"Code":"007"`, `"Heat":"-INF"`, `"Sizes":[]`,
		`"Either":{"Text":"o:named","Namespaces":[{"Prefix":"o","URI":"urn:other"}]}`)
	check.Equal(t, asJSON(xsd.Some([]string(nil))), "[]")

	var home kinds.Home
	check.OK(t, json.Unmarshal([]byte(`{"Reading":["NaN"]}`), &home))
	check.Equal(t, math.IsNaN(home.Reading[0]), true)
}

// TestTheFirstJSONFormStillReads takes what the first release wrote.
func TestTheFirstJSONFormStillReads(t *testing.T) {
	stored := kindsFile("first-form.json")
	var home kinds.Home
	check.OK(t, json.Unmarshal(stored, &home))
	var want, got map[string]any
	check.OK(t, json.Unmarshal(stored, &want))
	check.OK(t, json.Unmarshal([]byte(asJSON(home)), &got))
	delete(want["Plain"].(map[string]any), "Sizes") // null, which has always been read as absent
	delete(want["Plain"].(map[string]any), "Tags")
	check.Equal(t, got, want)
}

func TestJSONMethodsActAsEncodingJSONDoes(t *testing.T) {
	home := kinds.Home{Reading: []float64{1}, Guest: xsd.Nil[kinds.AnyPet](), Plain: &kinds.Plain{Text: "kept"}, Home: &kinds.Home{}}
	check.OK(t, json.Unmarshal([]byte(`{"reading":[2],"Plain":{"Flag":true},"Home":null,"Unknown":1,"Pet":[{"Weight":1,"$type":"Dog"}]}`), &home))
	check.Equal(t, home, kinds.Home{
		Pet: []kinds.AnyPet{&kinds.Dog{Weight: 1}}, Guest: xsd.Nil[kinds.AnyPet](), Reading: []float64{2}, Plain: &kinds.Plain{Text: "kept", Flag: new(true)},
	})

	type row struct {
		kinds.Plain
		Own int
	}
	check.Equal(t, asJSON(row{Own: 1}), `{"Text":"","Own":1}`)
	check.Equal(t, asJSON(map[int]kinds.Puppy{1: {Weeks: new(int32(2))}}), `{"1":{"Name":"","Weight":0,"Weeks":2}}`)

	home.Home = &home
	check.Contains(t, asJSON(home), "contains itself")
}

func TestJSONWithNoTypeFillsWhatAnInterfaceHolds(t *testing.T) {
	order := shop.Order{Payment: new(shop.Card)}
	check.OK(t, json.Unmarshal([]byte(`{"Payment":{"Holder":"Ada"}}`), &order))
	check.Equal[shop.AnyPayment](t, order.Payment, &shop.Card{Holder: "Ada"})

	check.OK(t, json.Unmarshal([]byte(`{"Payment":{"$type":"Card"}}`), &order))
	check.Equal[shop.AnyPayment](t, order.Payment, &shop.Card{})

	home := kinds.Home{Guest: xsd.Some[kinds.AnyPet](&kinds.Dog{Weight: 2})}
	check.OK(t, json.Unmarshal([]byte(`{"Guest":{"Name":"Rex"}}`), &home))
	check.Equal(t, home.Guest, xsd.Some[kinds.AnyPet](&kinds.Dog{Pet: kinds.Pet{Name: "Rex"}, Weight: 2}))
}

func TestJSONBoundsTheRepetitionOfANamespace(t *testing.T) {
	encode := func(space string) error {
		raw := xsd.NewAny("", "list", "", slices.Repeat([]xsd.Any{xsd.NewAny(space, "item", "")}, 1000)...)
		_, err := raw.Document().EncodeJSON()
		return err
	}
	check.OK(t, encode(strings.Repeat("n", 2000)))
	check.Equal(t, errors.Is(encode(strings.Repeat("n", 1<<20)), xmlio.ErrLimit), true)
}

func TestBadJSONIsRefusedWithItsPlace(t *testing.T) {
	for text, want := range map[string]string{
		`{"Plain":{"Txet":""}}`:                 `.Plain: Plain has no key "Txet"; did you mean Text?`,
		`{"Pet":[{},{"Weight":1}]}`:             `.Pet[1]: Pet has no key "Weight"`,
		`{"Pet":[{"$type":"Dgo"}]}`:             `"Dgo" cannot stand for Pet; did you mean Dog?`,
		`{"Pet":[{"$type":"Price"}]}`:           `choose from Dog, Pet, Puppy`,
		`{"Pet":[{"$nil":true}]}`:               `.Pet[0]: "$nil" can only be true`,
		`{"Pet":[null]}`:                        `.Pet[0]: the item is null`,
		`{"Plain":{"$type":"Dog"}}`:             `only a Plain fits here`,
		`{"Reading":1}`:                         `.Reading: found 1, want an array`,
		`{"Reading":[],"reading":[]}`:           `the key "Reading" is given twice`,
		`{"Plain":{"Text":1}}`:                  `.Plain.Text: found 1, want a string`,
		`{"Plain":{"Gap":[1.5]}}`:               `.Plain.Gap[0]: found 1.5, want a whole number that fits in int32`,
		`{"Plain":{"At":"today"}}`:              `.Plain.At: "today" is not a valid dateTime`,
		`{"Plain":{"Value":{"Content":"raw"}}}`: `.Plain.Value: json: unknown field "Content"`,
		`null`:                                  `the value of home is nil`,
		"{\n \"Pet\":,}":                        "line 2, column 8: invalid character ','",
		"{\"Zo\xEB\":1}":                        "line 1, column 5: the byte 0xEB is not valid UTF-8",
		`{"Pet":`:                               `unexpected end of JSON input`,
	} {
		_, err := xsd.Declaration(kinds.HomeElement).DecodeJSON([]byte(text))
		check.Fails(t, err, want)
	}
	// With no "$type", passing over the keys of a derived type would lose them.
	check.Fails(t, json.Unmarshal([]byte(`{"Pet":[{"Weight":1}]}`), new(kinds.Home)), `a derived type is named by "$type"`)
}

func TestJSONRoots(t *testing.T) {
	price := xsd.ElementOf[xsd.Decimal](kinds.Schema(), xsd.QName{Local: "price"})
	for text, declaration := range map[string]xsd.Declaration{
		`{"$type":"Dog","Name":"Rex","Weight":2}`: xsd.Declaration(kinds.PetElement),
		`null`:                           xsd.Declaration(kinds.PetElement),
		`1.50`:                           xsd.Declaration(price),
		`{"Name":"{urn:a}b","Nil":true}`: {},
	} {
		document := check.Must(declaration.DecodeJSON([]byte(text)))
		check.Equal(t, string(check.Must(document.EncodeJSON())), text)
		check.Must(document.Encode())
	}
}

func TestNumbersInJSON(t *testing.T) {
	for given, want := range map[string]string{
		`10.50`: `10.50`, `"-.50"`: `-0.50`, `"5."`: `5`, `"007.0"`: `"007.0"`, `1.5e-7`: `0.00000015`, `-12E+2`: `-1200`,
	} {
		var number xsd.Decimal
		check.OK(t, json.Unmarshal([]byte(given), &number))
		check.Equal(t, asJSON(number), want)
	}
	check.Fails(t, json.Unmarshal([]byte("1e999999999"), new(xsd.Decimal)), "not a valid decimal")
	check.OK(t, json.Unmarshal([]byte(asJSON(xsd.PartialDate{})), new(xsd.PartialDate)))
}

// FuzzJSON holds that what is read can be written, and read again to the same.
func FuzzJSON(f *testing.F) {
	f.Add(kindsFile("first-form.json"))
	f.Add(check.Must(kindsDocument(kindsFile("home.xml")).EncodeJSON()))
	f.Fuzz(func(t *testing.T, text []byte) {
		home := xsd.Declaration(kinds.HomeElement)
		_ = json.Unmarshal(text, new(kinds.Home)) // which must only not panic
		if document, err := home.DecodeJSON(text); err == nil {
			once := check.Must(document.EncodeJSON())
			check.Equal(t, string(check.Must(check.Must(home.DecodeJSON(once)).EncodeJSON())), string(once))
		}
	})
}
