package xsd_test

import (
	"slices"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/kinds"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

var rowName = xsd.QName{Space: "urn:other", Local: "row"}

func travelsAsARow[T any](t *testing.T, value T, content string) {
	t.Helper()
	row := xsd.ElementOf[T](kinds.Schema(), rowName)
	document := xsd.Wrap(row, &value)
	check.OK(t, document.Validate())
	text := check.Must(document.Encode())
	check.Contains(t, string(text), content+"</ns1:row>")
	check.Equal(t, *check.Must(xsd.Unwrap(row, check.Must(xsd.DecodeAs(row, text, xsd.Strict)))), value)
	check.Equal(t, *check.Must(xsd.Unwrap(row, check.Must(document.Any()).Document())), value)
}

func TestAnyTypeUnderAnyName(t *testing.T) {
	travelsAsARow(t, kinds.Price{Value: xsd.NewDecimal(150, 2)}, ">1.50")
	travelsAsARow(t, kinds.Pet{Name: "Tom"}, `"><name>Tom</name>`)
	travelsAsARow(t, kinds.AnyPet(&kinds.Dog{}), `xsi:type="k:Dog"><name/><weight>0</weight>`)
	travelsAsARow(t, kinds.Digest{1, 171}, ">01AB")
	travelsAsARow(t, kinds.ColourRed, ">red")
	travelsAsARow(t, kinds.Sizes{1, 2}, ">1 2")
	travelsAsARow(t, int32(7), ">7")
	travelsAsARow(t, []byte{1}, ">AQ==")
}

func TestElementOfRefusesWhatDoesNotFit(t *testing.T) {
	type Colour string
	_, err := xsd.Wrap(xsd.ElementOf[Colour](kinds.Schema(), rowName), new(Colour)).Encode()
	check.Fails(t, err, "xsd_test.Colour stands for no type")
	_, err = xsd.DecodeAs(xsd.ElementOf[shop.Line](kinds.Schema(), rowName), []byte("<row/>"), xsd.Strict)
	check.Fails(t, err, "shop.Line stands for no type")
	_, err = xsd.Wrap(xsd.ElementOf[string](kinds.Schema(), xsd.QName{Local: "a b"}), new("")).Encode()
	check.Fails(t, err, "not the name of an XML element")

	dog := check.Must(xsd.Wrap(xsd.ElementOf[kinds.AnyPet](kinds.Schema(), rowName), new(kinds.AnyPet(&kinds.Dog{}))).Encode())
	_, err = xsd.DecodeAs(xsd.ElementOf[kinds.Pet](kinds.Schema(), rowName), dog, xsd.Strict)
	check.Fails(t, err, "cannot stand for the declared type")
	raw := xsd.Any{Name: rowName, Type: xsd.QName{Space: "urn:kinds", Local: "Dog"}}
	_, err = xsd.Unwrap(xsd.ElementOf[kinds.Pet](kinds.Schema(), rowName), raw.Document())
	check.Fails(t, err, "cannot stand for the declared type")
}

func TestTyped(t *testing.T) {
	const xs = "http://www.w3.org/2001/XMLSchema"
	typed := func(raw xsd.Any) any { return check.Must(kinds.Schema().Typed(&raw)).Value() }
	dog := &kinds.Dog{Weight: 2}
	check.Equal(t, typed(*check.Must(xsd.Wrap(xsd.ElementOf[kinds.Dog](kinds.Schema(), rowName), dog).Any())), any(dog))
	check.Equal(t, typed(xsd.Any{Type: xsd.QName{Space: xs, Local: "int"}, Text: "7"}), any(new(int32(7))))
	check.Equal(t, typed(xsd.Any{Type: xsd.QName{Space: "urn:kinds", Local: "Celsius"}, Text: "1.5"}), any(new(1.5)))
	check.Equal(t, typed(xsd.Any{Type: xsd.QName{Space: xs, Local: "int"}, Nil: true}), nil)
	check.Equal(t, typed(xsd.NewAny("urn:kinds", "home", "")), any(&kinds.Home{}))

	_, err := kinds.Schema().Typed(&xsd.Any{Name: rowName})
	check.Fails(t, err, "has no xsi:type")
	_, err = kinds.Schema().Typed(&xsd.Any{Type: rowName})
	check.Fails(t, err, "no type {urn:other}row")
}

func TestFind(t *testing.T) {
	owner := func(name string) xsd.Any { return xsd.NewAny("", "Owner", "", xsd.NewAny("", "Name", name)) }
	fields := []xsd.Any{xsd.NewAny("", "Owner", ""), owner("Ada"), owner("Bo")}
	check.Equal(t, xsd.Find(fields, "Owner/Name"), &fields[1].Children[0])
	check.Equal(t, len(slices.Collect(xsd.FindAll(fields, "Owner/Name"))), 2)
	check.Equal(t, xsd.Find(fields, "Name").GetText(), "")
}

func TestCloneSharesNothing(t *testing.T) {
	document := kindsDocument(kindsFile("home.xml"))
	home := document.Value().(*kinds.Home)
	home.Plain = kindsDocument(kindsFile("plain.xml")).Value().(*kinds.Plain)
	before := string(check.Must(document.Encode()))
	for _, copied := range []*kinds.Home{xsd.Clone(home), new(xsd.Clone(*home)), xsd.Clone(document).Value().(*kinds.Home)} {
		check.Equal(t, copied, home)
		*copied.Pet[2].(*kinds.Puppy).Weeks = 1
		copied.Pet[0].AsPet().AnyAttrs[0].Value = "changed"
		*(*copied.Guest.Value).(*kinds.Puppy).Weeks = 1
		(*copied.Plain.Digest)[0], copied.Plain.Any[0].Children[0].Text = 1, "changed"
		check.Equal(t, string(check.Must(document.Encode())), before)
	}

	home.Home = home
	copied := xsd.Clone(home)
	check.Equal(t, copied.Home == copied && copied != home, true)
	check.Equal(t, xsd.Clone[kinds.AnyPet](nil), nil)
}
